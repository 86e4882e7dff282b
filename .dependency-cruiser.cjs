// Each layer may import only the layers after it.
const layers = ['slack', 'commands', 'changes', 'alerts', 'capacity', 'access', 'inventory', 'hid', 'store'];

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
    rule('basics-import-no-layer', { path: '^src/basics/' }, { path: '^src/', pathNot: '^src/basics/' }),
    rule(
      'spreadsheets-import-only-basics',
      { path: '^src/spreadsheets/' },
      { path: '^src/', pathNot: '^src/(spreadsheets|basics)/' },
    ),
    rule(
      'spreadsheet-libraries-load-on-demand',
      { path: '^src/(spreadsheets|commands|slack)/' },
      { path: 'node_modules/(csv-parse|csv-stringify|chardet|iconv-lite)/', dynamic: false },
    ),
    rule(
      'layers-do-not-import-the-wiring',
      { path: `^src/(${layers.join('|')})/` },
      { path: '^src/([^/]+\\.ts$|operator/)' },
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
