import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasRequiredArgs } from '../../../src/command-kit/declaration.ts';
import { flagNameOf } from '../../../src/command-kit/fields/field.ts';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import { parseCommandLine } from '../../../src/dispatch/language/parse.ts';
import { refusalOf } from '../../support/lines.ts';

const SEEDED = { seed: 20150120, numRuns: 500 };

function meaning(line: string) {
  const parsed = parseCommandLine(line);
  if (parsed.kind !== 'command') throw new Error(`${line} was read as ${parsed.kind}`);
  return { name: parsed.command.name, args: parsed.args };
}

describe('text as Slack delivers it', () => {
  const CLEAN = `volume create ora.data --size 2TiB --count 4 --system 410395 --attach db-1,db-2 --dry-run --reason "R&D's ask, see ops@example.com"`;
  const MEANT = {
    name: 'volume create',
    args: {
      name: ['ora.data'],
      size: ['2TiB'],
      count: ['4'],
      system: ['410395'],
      attach: ['db-1', 'db-2'],
      dryRun: ['true'],
      reason: ["R&D's ask, see ops@example.com"],
    },
  };

  // In the order in which a keyboard, a clipboard and then Slack would apply them.
  const MANGLINGS: Record<string, (line: string) => string> = {
    capitals: (line) => line.replace(/^volume create|--[a-z-]+/g, (word) => word.toUpperCase()),
    'an equals sign': (line) => line.replace(/(--(?:size|count|attach|reason)) /gi, '$1='),
    'a space after a comma': (line) => line.replace('db-1,', 'db-1, '),
    'curly quotes': (line) => line.replace(/"(.*)"/, '“$1”').replace("'", '’'),
    'German quotes': (line) => line.replace(/"(.*)"/, '„$1“'),
    'an em dash': (line) => line.replace('--', '—'),
    'en dashes': (line) => line.replaceAll('--', '–'),
    'no-break hyphens': (line) => line.replaceAll('-', '\u2011'),
    'the name of the slash command': (line) => `/hid ${line}`,
    'extra spaces and a line break': (line) => ` ${line.replace(' ora', '  \n ora')} `,
    'no-break spaces': (line) => line.replaceAll(' ', '\u00A0'),
    'invisible marks': (line) => line.replace('410395', '\u202A410395\u202C\u200B'),
    backticks: (line) => `\`${line}\``,
    'an escaped ampersand': (line) => line.replace('&', '&amp;'),
    'a linked name': (line) => line.replace('ora.data', '<http://ora.data|ora.data>'),
    'a linked number': (line) => line.replace('410395', '<tel:410395|410395>'),
    'a linked address': (line) => line.replace('ops@example.com', '<mailto:ops@example.com|ops@example.com>'),
  };

  test.each(Object.entries(MANGLINGS))('with %s means what clean typing means', (_, mangle) => {
    expect(mangle(CLEAN)).not.toBe(CLEAN);
    expect(meaning(mangle(CLEAN))).toEqual(MEANT);
  });

  test('with any mixture of those means the same', () => {
    fc.assert(
      fc.property(fc.subarray(Object.keys(MANGLINGS)), (names) => {
        expect(meaning(names.reduce((line, name) => MANGLINGS[name](line), CLEAN))).toEqual(MEANT);
      }),
      SEEDED,
    );
  });

  test.each(['<@U012AB3CD>', '<@U012AB3CD|storage admin>', '<!subteam^S012AB3CD|@san-team>'])(
    'keeps %s as one word',
    (who) => {
      expect(meaning(`access link ${who} SAN Ops`).args).toEqual({ who: [who], group: ['SAN Ops'] });
    },
  );
});

test.each([
  ['volume expand a --size 2 TiB', { volume: ['a'], size: ['2 TiB'] }],
  ['volume expand --size=2 tb a', { volume: ['a'], size: ['2 tb'] }],
  ['volume expand --size + 100 GiB a', { volume: ['a'], size: ['+ 100 GiB'] }],
  ['volume expand a --size 2,5TiB', { volume: ['a'], size: ['2,5TiB'] }],
  ['volume attach a b,c --to db-1 db-2 --to db-3', { volumes: ['a', 'b', 'c'], to: ['db-1', 'db-2', 'db-3'] }],
  ['volume attach --to db-1, db-2 a', { volumes: ['a'], to: ['db-1', 'db-2'] }],
  ['volume delete --yes a', { volumes: ['a'], yes: ['true'] }],
  ['volume delete a --yes=no', { volumes: ['a'], yes: ['no'] }],
  ['volume delete "--yes"', { volumes: ['--yes'] }],
  ['volume delete a --reason "--yes --help"', { volumes: ['a'], reason: ['--yes --help'] }],
  ['volume delete a --reason it\'s old — or 5" wide', { volumes: ['a'], reason: ['it\'s old — or 5" wide'] }],
  ['volume delete a --reason see "CHG-7": done', { volumes: ['a'], reason: ['see "CHG-7": done'] }],
  ['volume delete a --reason &amp;lt; &lt;b&gt;', { volumes: ['a'], reason: ['&lt; <b>'] }],
  [
    'volume delete a --reason <https://example.com/a?b=1&amp;c>',
    { volumes: ['a'], reason: ['https://example.com/a?b=1&c'] },
  ],
  ['volume rename a <!here>', { volume: ['a'], name: ['@here'] }],
  ['volume rename "old name" --to \'new name\'', { volume: ['old name'], name: ['new name'] }],
  ['```\nvolume show 0\n```', { volume: ['0'] }],
  ['"volume delete" a b', { volumes: ['a', 'b'] }],
])('%j gives %j', (line, args) => {
  expect(meaning(line).args).toEqual(args);
});

test.each([
  ['', { kind: 'menu' }],
  ['\u00A0/hid ', { kind: 'menu' }],
  ...['help', 'HELP', '?', '--help', '—help', '-h'].map((line) => [line, { kind: 'help' }] as const),
  ...['volume', 'help volume', 'volume help', 'volume --help'].map(
    (line) => [line, { kind: 'help', resource: 'volume' }] as const,
  ),
])('%j is %j', (line, parsed) => {
  expect(parseCommandLine(line)).toEqual(parsed);
});

test.each(ALL_COMMANDS)('$name explains itself whatever else is typed, and its example is complete', (command) => {
  expect(parseCommandLine(`${command.name} a --nonsense --help`)).toEqual({ kind: 'help', command });
  const { name, args } = meaning(`${command.name} ${command.example ?? ''}`);
  expect(name).toBe(command.name);
  if (command.example) expect(hasRequiredArgs(command, args)).toBe(true);
});

test('every flag and alias of every command reaches its own field', () => {
  for (const command of ALL_COMMANDS) {
    for (const [name, { aliases = [], secret, control, addingWord }] of Object.entries(command.fields)) {
      if (control.kind === 'file') {
        expect(refusalOf(`${command.name} ${flagNameOf(name)}=1`)).toContain('A file is attached in the form');
        continue;
      }
      const value = secret ? 'secret:x' : '1';
      for (const flag of [flagNameOf(name), ...aliases.map((alias) => `--${alias}`)]) {
        expect(meaning(`${command.name} ${flag}=${value}`).args).toEqual({
          [name]: [flag === `--${addingWord}` ? `+${value}` : value],
        });
      }
    }
  }
});

test.each([
  ['volme list', 'Did you mean /hid volume list?'],
  ['volume craete a', 'Did you mean /hid volume create a?'],
  ['whoamI?', 'Did you mean /hid whoami?'],
  ['volume teleport a', '"volume teleport" is not a command. See /hid help volume.'],
  ['constructor a', '"constructor a" is not a command. See /hid help.'],
  ['volume create a --szie 1G', 'Did you mean --size?'],
  ['volume create --lable a', 'Did you mean --label?'],
  ['volume delete a --dry', 'Did you mean --dry-run?'],
  ['volume delete a --constructor', 'has no flag "--constructor". See /hid volume delete --help.'],
  ['volume create a --size', '--size needs a value'],
  ['volume create a --size --yes', '--size needs a value'],
  ['volume create a --size 1G --size 2G', '--size is given twice'],
  ['volume create my data', 'did not expect "data". A name with spaces goes in quotes.'],
  ['volume delete "a b', 'never closed'],
  ['volume delete a'.padEnd(4001, 'a'), 'at most 4000 characters'],
])('%j is refused with "%s"', (line, advice) => {
  expect(refusalOf(line)).toContain(advice);
});

const parsesOrRefuses = (line: string): boolean => (refusalOf(line) ?? '').length < 400;

const PIECES = [
  ...' "\'`,=<>|-—“\n\0\uD800',
  '--',
  '<@',
  '<!',
  '&amp;',
  ' --size ',
  ' --to ',
  ' --reason ',
  ' --yes',
  '1',
];

test('any text is parsed, or refused in a few words', () => {
  const start = fc.constantFrom('', 'volume ', ...ALL_COMMANDS.map(({ name }) => `${name} `));
  const rest = fc.array(fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: 'binary', maxLength: 3 })), {
    maxLength: 30,
  });
  fc.assert(
    fc.property(start, rest, (command, pieces) => parsesOrRefuses(command + pieces.join(''))),
    { ...SEEDED, numRuns: 3000 },
  );
});

test('the longest lines that could make a pattern backtrack come to an end', () => {
  const lines = [...PIECES, ' "a', " 'a", '="', '<a|', ' a', ' --to a'].flatMap((piece) =>
    ['', 'volume attach '].map((start) => start.padEnd(4000, piece)),
  );
  expect(lines.filter((line) => !parsesOrRefuses(line))).toEqual([]);
});
