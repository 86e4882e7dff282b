// Each layer may import only the layers after it.
const layers = [
  'operator',
  'app',
  'slack',
  'dispatch',
  'features',
  'command-kit',
  'changes',
  'alerts',
  'capacity',
  'audit',
  'access',
  'inventory',
  'hid',
  'store',
  'spreadsheets',
  'text',
  'runtime',
];

const importsPointDown = layers.slice(1).map((layer, index) => ({
  name: `${layer}-imports-point-down`,
  severity: 'error',
  from: { path: `^src/${layer}/` },
  to: { path: `^src/(${layers.slice(0, index + 1).join('|')})/` },
}));

const rule = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...importsPointDown,
    rule(
      'spreadsheets-import-only-text',
      { path: '^src/spreadsheets/' },
      { path: '^src/', pathNot: '^src/(spreadsheets|text)/' },
    ),
    rule(
      'every-folder-is-a-layer',
      { path: '^src/', pathNot: `^src/((${layers.join('|')}|sandbox)/|(cli|app|config)\\.ts$)` },
      {},
    ),
    rule(
      'only-dispatch-imports-features',
      { path: '^src/', pathNot: '^src/(features|dispatch)/' },
      { path: '^src/features/' },
    ),
    // The other subjects rest on block storage, as file systems and alerts do on volumes and pools.
    rule(
      'subjects-import-no-subject-but-block-storage',
      { path: '^src/features/([^/]+)/' },
      { path: '^src/features/', pathNot: '^src/features/($1|block)/' },
    ),
    rule(
      'only-the-catalogue-imports-lists-of-commands',
      { path: '^src/', pathNot: '^src/dispatch/catalogue\\.ts' },
      { path: '^src/features/.*/index\\.ts$' },
    ),
    // Nothing that is only a guess can reach what runs a command.
    rule(
      'parsing-does-not-import-suggesting',
      { path: '^src/dispatch/language/(?!suggest)' },
      { path: '^src/dispatch/language/suggest' },
    ),
    rule(
      'a-line-is-read-through-parse-or-suggest',
      { path: '^src/', pathNot: '^src/dispatch/language/' },
      { path: '^src/dispatch/language/(parsing|suggesting)/' },
    ),
    // The kit needs the roles, and nothing else that HID says of one subject.
    rule(
      'the-kit-knows-no-subject',
      { path: '^src/command-kit/' },
      { path: '^src/(alerts|capacity|hid/api|changes/recycle-bin)/', pathNot: '^src/hid/api/security\\.ts' },
    ),
    rule(
      'commands-do-not-hold-the-hid-client',
      { path: '^src/features/' },
      { path: '^src/hid/(client|transport|session)\\.ts' },
    ),
    rule(
      'only-src-hid-knows-the-dialects',
      { path: '^src/', pathNot: '^src/(hid/|config\\.ts)' },
      { path: '^src/hid/dialects/' },
    ),
    rule(
      'spreadsheet-libraries-load-on-demand',
      { path: '^src/(spreadsheets|features|command-kit|dispatch|slack)/' },
      { path: 'node_modules/(csv-parse|csv-stringify)/', dynamic: false },
    ),
    rule(
      'only-wiring-imports-the-entry-points',
      { path: `^src/(${layers.slice(layers.indexOf('app') + 1).join('|')})/` },
      { path: '^src/[^/]+\\.ts$' },
    ),
    rule('only-slack-knows-slack', { path: '^src/', pathNot: '^src/slack/' }, { path: 'node_modules/@slack/' }),
    rule('the-bot-never-imports-the-sandbox', { pathNot: '^src/(sandbox/|cli\\.ts)' }, { path: '^src/sandbox/' }),
    rule('the-cli-loads-the-sandbox-on-demand', { path: '^src/cli\\.ts' }, { path: '^src/sandbox/', dynamic: false }),
    rule(
      'simulators-share-no-code-with-the-bot',
      { path: '^src/sandbox/(hid|slack)/' },
      { path: '^src/', pathNot: '^src/sandbox/' },
    ),
    rule('no-cycles', {}, { circular: true }),
    rule('every-import-resolves', {}, { couldNotResolve: true }),
    rule('no-development-tools-at-run-time', { path: '^src/' }, { dependencyTypes: ['npm-dev', 'npm-no-pkg'] }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
