import { expect, test } from 'vitest';
import { COMMON_CHANGE_FIELDS } from '../../src/command-kit/common-flags.ts';
import { type Command, resourceWordOfCommand } from '../../src/command-kit/declaration.ts';
import { COMMON_LIST_FIELDS } from '../../src/command-kit/lists.ts';
import { ALL_COMMANDS } from '../../src/dispatch/catalogue.ts';
import { formTitleOf } from '../../src/dispatch/form-titles.ts';
import { commandUsage, describeWhoMayRun, fieldHelp, fieldUsage, formatSynonyms } from '../../src/dispatch/help.ts';
import { parseCommandLine } from '../../src/dispatch/language/parse.ts';
import { resourceSynonymsOf, verbSynonymsOf } from '../../src/dispatch/language/vocabulary.ts';
import { lettersAndDigits, unique } from '../../src/text/words.ts';

const cell = (text: string) => text.replaceAll('|', '\\|');

function flagTable(fields: [string, Command['fields'][string]][]) {
  const rows = fields.map(([name, field]) => `| \`${cell(fieldUsage(name, field))}\` | ${cell(fieldHelp(field))} |`);
  return rows.length > 0 ? ['| Argument | Meaning |', '|---|---|', ...rows].join('\n') : '';
}

const alsoSaid = (opening: string, words: string[] = []) =>
  words.length > 0 ? ` ${opening}: ${formatSynonyms(words)}.` : '';

function section(command: Command) {
  const common = (name: string, field: unknown) =>
    name in COMMON_CHANGE_FIELDS || Object.values(COMMON_LIST_FIELDS).includes(field as never);
  return [
    `### ${command.name}`,
    `${command.summary}. Who: ${describeWhoMayRun(command)}.${alsoSaid('The verb can also be', verbSynonymsOf(command))}`,
    [
      '```',
      `/hid ${commandUsage(command)}`,
      ...(command.example ? [`/hid ${command.name} ${command.example}`] : []),
      '```',
    ].join('\n'),
    flagTable(Object.entries(command.fields).filter(([name, field]) => !common(name, field))),
  ];
}

function reference() {
  const resources = unique(ALL_COMMANDS.map(resourceWordOfCommand));
  const parts = [
    '# Command reference',
    'Generated from the declarations in `src/features` by `npm run docs`. [Using hidbot](using.md) explains names, sizes and forms.',
    resources.map((resource) => `[${resource}](#${resource})`).join(' · '),
    'Lists also take these, though `change list` and `audit list` keep their own order:',
    flagTable(Object.entries(COMMON_LIST_FIELDS)),
    'Every change also takes:',
    flagTable(Object.entries(COMMON_CHANGE_FIELDS)),
    ...resources.flatMap((resource) => [
      `## ${resource}`,
      alsoSaid(
        'Also called',
        resourceSynonymsOf(ALL_COMMANDS.find((each) => resourceWordOfCommand(each) === resource)),
      ).trim(),
      ...ALL_COMMANDS.filter((each) => resourceWordOfCommand(each) === resource).flatMap(section),
    ]),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

test('docs/commands.md is up to date (npm run docs rewrites it)', async () => {
  await expect(reference()).toMatchFileSnapshot('../../docs/commands.md');
});

test.each(ALL_COMMANDS.filter(({ example }) => example))('the example for $name parses', (command) => {
  expect(parseCommandLine(`${command.name} ${command.example}`)).toMatchObject({
    kind: 'command',
    command: { name: command.name },
  });
});

test('no help line merely repeats its flag', () => {
  const bare = ALL_COMMANDS.flatMap(({ name, fields }) =>
    Object.entries(fields).flatMap(([flag, { hint = '', label }]) =>
      ['', flag, label].map(lettersAndDigits).includes(lettersAndDigits(hint)) ? `${name} ${flag}` : [],
    ),
  );
  expect(bare).toEqual([]);
});

test("every form's title begins with a verb, and fits in Slack's 24 characters", () => {
  const titles = ALL_COMMANDS.filter(({ kind }) => kind !== 'read').map((command) => [
    resourceWordOfCommand(command),
    formTitleOf(command.name),
  ]);
  expect(
    titles.filter(
      ([resource, title]) => title.length > 24 || (title.toLowerCase().startsWith(resource) && resource !== 'freeze'),
    ),
  ).toEqual([]);
});
