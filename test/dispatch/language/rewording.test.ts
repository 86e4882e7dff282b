import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { formatCommandLine } from '../../../src/command-kit/command-line.ts';
import { resourceWordOfCommand, verbOfCommand } from '../../../src/command-kit/declaration.ts';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import { isUnparsed, parseCommandLine } from '../../../src/dispatch/language/parse.ts';
import { resourceSynonymsOf, verbSynonymsOf } from '../../../src/dispatch/language/vocabulary.ts';
import { refusalOf } from '../../support/lines.ts';

const RUNS = { seed: 20261221, numRuns: 3000 };

function meaning(line: string) {
  const parsed = parseCommandLine(line);
  if (isUnparsed(parsed)) return { name: 'refused', message: refusalOf(line) };
  return parsed.kind === 'command'
    ? { name: parsed.command.name, kind: parsed.command.kind, args: parsed.args }
    : { name: parsed.kind };
}

/** The command's two words, by any synonyms, in either order and any case. */
const wordingOf = (command) =>
  fc
    .record({
      resource: fc.constantFrom(resourceWordOfCommand(command), ...resourceSynonymsOf(command)),
      verb: fc.constantFrom(
        verbOfCommand(command),
        ...verbSynonymsOf(command).filter(
          (verb) => !ALL_COMMANDS.some(({ name }) => name === `${resourceWordOfCommand(command)} ${verb}`),
        ),
      ),
      verbFirst: fc.boolean(),
      capitals: fc.boolean(),
    })
    .map(({ resource, verb, verbFirst, capitals }) => {
      // "volumes server" is the list of volumes.
      const words = verbFirst && verbOfCommand(command) !== 'volumes' ? `${verb} ${resource}` : `${resource} ${verb}`;
      return capitals ? words.toUpperCase() : words;
    });

const WITH_VERBS = ALL_COMMANDS.filter((command) => verbOfCommand(command));
const OWN_WORDS = [
  ...new Set(
    WITH_VERBS.flatMap((command) => [
      resourceWordOfCommand(command),
      verbOfCommand(command),
      ...verbSynonymsOf(command),
      ...resourceSynonymsOf(command),
    ]),
  ),
];
const TRAPS = ['to', 'from', 'all', 'and', 'yes', 'size', 'on', '10G', 'reason', 'system'];
const ordinaryName = fc.stringMatching(/^[a-z]{2,5}[_-][a-z0-9]{1,3}$/);
const anyName = fc.oneof(ordinaryName, fc.constantFrom(...OWN_WORDS), fc.constantFrom(...TRAPS));

test('every wording of a command is that command with the same arguments, or runs nothing', () => {
  let understood = 0;
  const cases = fc.constantFrom(...WITH_VERBS).chain((command) => fc.tuple(fc.constant(command), wordingOf(command)));
  fc.assert(
    fc.property(cases, ([command, wording]) => {
      const rest = command.example ?? (verbOfCommand(command) === 'show' ? 'x1' : '');
      const found = meaning(`${wording} ${rest}`);
      if (found.name === 'refused') return;
      understood++;
      expect(found, wording).toEqual(meaning(`${command.name} ${rest}`));
    }),
    RUNS,
  );
  expect(understood).toBeGreaterThan(RUNS.numRuns * 0.97);
});

test('no wording of a read is a change, whatever it is about', () => {
  const reads = WITH_VERBS.filter((command) => ['list', 'show'].includes(verbOfCommand(command)));
  const wordings = fc.oneof(
    fc.constantFrom(...reads).chain(wordingOf),
    fc.constantFrom('show', 'list', 'ls', 'info', 'find', 'search', 'show all', 'get'),
  );
  fc.assert(
    fc.property(wordings, fc.array(anyName, { maxLength: 4 }), (wording, names) => {
      expect(meaning([wording, ...names].join(' ')).kind ?? 'read').toBe('read');
    }),
    RUNS,
  );
});

test('a line with no verb in it is never a change', () => {
  const verbs = new Set(WITH_VERBS.flatMap((command) => [verbOfCommand(command), ...verbSynonymsOf(command)]));
  const word = anyName.filter((each) => !verbs.has(each));
  fc.assert(
    fc.property(fc.array(word, { minLength: 1, maxLength: 5 }), (words) => {
      expect(meaning(words.join(' ')).kind ?? 'read').toBe('read');
    }),
    RUNS,
  );
});

const SENTENCES = {
  'volume attach': ['to', 'db-3', ['to db-3', 'to host db-3', 'host=db-3', '--hosts db-3']],
  'volume detach': ['from', 'db-3', ['from db-3', 'from server db-3', 'from=db-3']],
  'volume expand': ['size', '+5G', ['+5G', 'by 5G', '--by 5G', 'size=+5G']],
  'volume delete': ['reason', 'old', ['reason=old', '--ticket old']],
} as const;

test("no wording alters a change's targets: they are the names typed, where a name that is one of the bot's words is in quotes", () => {
  const cases = fc.constantFrom(...Object.keys(SENTENCES)).chain((name) =>
    fc.record({
      name: fc.constant(name),
      wording: wordingOf(ALL_COMMANDS.find((each) => each.name === name)),
      ending: fc.constantFrom(...SENTENCES[name][2]),
      targets: fc.array(anyName, { minLength: 1, maxLength: 4 }),
    }),
  );
  fc.assert(
    fc.property(cases, ({ name, wording, ending, targets }) => {
      const [field, value] = SENTENCES[name];
      const typed = targets.map((target) =>
        /[_-]/.test(target) && !OWN_WORDS.includes(target) ? target : `"${target}"`,
      );
      const args = { [name === 'volume expand' ? 'volume' : 'volumes']: targets, [field]: [value] };
      expect(meaning(`${wording} ${typed.join(' ')} ${ending}`)).toEqual({ name, kind: 'change', args });
    }),
    RUNS,
  );
});

test('the standard form takes any word as a target, and is read back as it was written', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(SENTENCES)),
      fc.array(anyName, { minLength: 1, maxLength: 4 }),
      (name, targets) => {
        const [field, value] = SENTENCES[name];
        const args = { [name === 'volume expand' ? 'volume' : 'volumes']: targets, [field]: [value] };
        const line = formatCommandLine(
          ALL_COMMANDS.find((each) => each.name === name),
          args,
        );
        expect(meaning(line)).toEqual({ name, kind: 'change', args });
      },
    ),
    RUNS,
  );
});

test('no two resources share a word, and no two verbs of a resource do', () => {
  const resources = [...new Map(ALL_COMMANDS.map((each) => [resourceWordOfCommand(each), resourceSynonymsOf(each)]))];
  const words = resources.flat(2);
  expect(words.filter((word, index) => words.indexOf(word) < index)).toEqual([]);
  const pairs = WITH_VERBS.flatMap((command) =>
    verbSynonymsOf(command).map((verb) => `${resourceWordOfCommand(command)} ${verb}`),
  );
  expect(pairs.filter((pair, index) => pairs.indexOf(pair) < index)).toEqual([]);
});

test.each([
  [
    'volume create logs 100 GB in gold-1 for db-1 and db-2',
    'volume create logs --size "100 GB" --pool gold-1 --attach db-1,db-2',
  ],
  ['create a lun called logs of 1T x4 tier gold', 'volume create logs --size 1T --count 4 --tier gold'],
  ['volume rename ora_old to keep', 'volume rename ora_old keep'],
  ['grow volume ora_old to 300G', 'volume expand ora_old --size 300G'],
  ['expand volume ora_old size by 500G', 'volume expand ora_old --size +500G'],
  ['alerts on prod-g400', 'alert list --system prod-g400'],
  ['volumes in pool gold-1', 'volume list --pool gold-1'],
  ['create smb share finance on projects', 'share create finance --filesystem projects'],
  ['df -h', 'capacity report'],
  ['detach all volumes from db-2', 'volume detach --from db-2 --all'],
  ['alerts open', 'alert list'],
  ['detach all from db-2', 'volume detach --from db-2 --all'],
  ['map ora_old to db-3 lun 5', 'volume attach ora_old --to db-3 --lun 5'],
  ['file systems', 'filesystem list'],
  ['list all parity groups', 'parity-group list'],
  ['alerts critical', 'alert list --level critical'],
  ['host luns db-1', 'server volumes db-1'],
  ['show ora_old', 'find ora_old'],
  ['db-1 lun 2', 'find "db-1 lun 2"'],
  ['show capacity', 'capacity report'],
])('%s is %s', (line, standard) => {
  const parsed = parseCommandLine(line);
  expect(parsed.kind === 'command' && formatCommandLine(parsed.command, parsed.args)).toBe(standard);
});

test.each([
  ['delete ora_old', '/hid volume delete ora_old or /hid server delete ora_old'],
  ['volume ora_old delete', '/hid volume delete ora_old?'],
  ['remove volume ora_redo1 from db-1', '/hid volume detach ora_redo1 --from db-1?'],
  ['please map ora_old to db-3', '/hid volume attach ora_old --to db-3?'],
  ['unmap lun 13 from db-1', '/hid find db-1 lun 13 or /hid volume detach 13 --from db-1?'],
  ['test', '/hid alert test?'],
])('%s runs nothing, and offers %s', (line, offer) => {
  expect(meaning(line)).toMatchObject({ name: 'refused', message: expect.stringContaining(`Did you mean ${offer}`) });
});

test.each([
  'cost list',
  'make me a sandwich',
  'the password is hunter2',
  'user pasword admin hunter2',
  'passwd hunter2',
  'sytem add hunter2',
])('%s gets no guess that repeats it', (line) => {
  expect(meaning(line)).toMatchObject({
    name: 'refused',
    message: expect.not.stringMatching(/hunter2|port list|server list/),
  });
});

test('a bare verb has at most one owner, which is no action, as an action has no plan to show how it was read', () => {
  const owners = ALL_COMMANDS.filter(({ ownsBareVerb }) => ownsBareVerb);
  const spellings = owners.flatMap((command) => [verbOfCommand(command), ...verbSynonymsOf(command)]);
  expect(spellings).toEqual([...new Set(spellings)]);
  expect(owners.filter(({ kind }) => kind === 'action')).toEqual([]);
  for (const command of owners)
    for (const verb of [verbOfCommand(command), ...verbSynonymsOf(command)])
      expect(meaning(`${verb} ${command.example ?? (command.kind === 'read' ? '' : 'ora_old')}`).name).toBe(
        command.name,
      );
});

test('a bare verb stays with its owner when another resource gains that verb', async () => {
  vi.resetModules();
  onTestFinished(() => void vi.resetModules());
  const catalogue = await import('../../../src/dispatch/catalogue.ts');
  catalogue.ALL_COMMANDS.unshift({
    ...catalogue.requireCommandNamed('volume attach'),
    name: 'snapshot attach',
    ownsBareVerb: undefined,
  });
  const withSnapshots = await import('../../../src/dispatch/language/parse.ts');
  expect(withSnapshots.parseCommandLine('map snapshot s1 to db-3').command.name).toBe('snapshot attach');
  expect(withSnapshots.parseCommandLine('map ora_old to db-3').command.name).toBe('volume attach');
});
