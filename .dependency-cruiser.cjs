// Each layer may import only the layers after it.
const layers = [
  'operator',
  'app',
  'slack',
  'dispatch',
  'commands',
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
    // What commands share belongs in command-kit. A folder's index lists the commands beside it.
    rule(
      'commands-do-not-import-each-other',
      { path: '^src/commands/', pathNot: '/index\\.ts$' },
      { path: '^src/commands/' },
    ),
    rule(
      'only-the-catalogue-imports-commands',
      { path: '^src/', pathNot: '^src/(commands/|dispatch/catalogue\\.ts)' },
      { path: '^src/commands/' },
    ),
    rule(
      'commands-do-not-hold-the-hid-client',
      { path: '^src/commands/' },
      { path: '^src/hid/(client|transport|session)\\.ts' },
    ),
    rule(
      'only-src-hid-knows-the-dialects',
      { path: '^src/', pathNot: '^src/(hid/|app/settings\\.ts)' },
      { path: '^src/hid/dialects/' },
    ),
    rule(
      'spreadsheet-libraries-load-on-demand',
      { path: '^src/(spreadsheets|commands|command-kit|dispatch|slack)/' },
      { path: 'node_modules/(csv-parse|csv-stringify|chardet|iconv-lite)/', dynamic: false },
    ),
    rule(
      'layers-do-not-import-the-entry-points',
      { path: `^src/(${layers.join('|')})/` },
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
