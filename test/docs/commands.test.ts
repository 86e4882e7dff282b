import { expect, test } from 'vitest';
import { unique } from '../../src/basics/words.ts';
import { COMMANDS, resourceIn } from '../../src/commands/catalogue.ts';
import { type Command, STEERING } from '../../src/commands/command.ts';
import { spelling, usageOf, whoMay } from '../../src/commands/help.ts';
import { LIST_FIELDS } from '../../src/commands/listing.ts';
import { parse } from '../../src/commands/parser.ts';

const cell = (text: string) => text.replaceAll('|', '\\|');

function flagTable(fields: [string, Command['fields'][string]][]) {
  const rows = fields.map(
    ([name, field]) => `| \`${cell(spelling(name, field))}\` | ${cell(field.hint ?? `${field.label}.`)} |`,
  );
  return rows.length > 0 ? ['| Argument | Meaning |', '|---|---|', ...rows].join('\n') : '';
}

function section(command: Command) {
  const common = (name: string, field: unknown) =>
    name in STEERING || Object.values(LIST_FIELDS).includes(field as never);
  return [
    `### ${command.name}`,
    `${command.summary}. Who: ${whoMay(command)}.`,
    ['```', usageOf(command), ...(command.example ? [`/hid ${command.name} ${command.example}`] : []), '```'].join(
      '\n',
    ),
    flagTable(Object.entries(command.fields).filter(([name, field]) => !common(name, field))),
  ];
}

function reference() {
  const resources = unique(COMMANDS.map(resourceIn));
  const parts = [
    '# Command reference',
    'Generated from the declarations in `src/commands` by `npm run docs`. [Using hidbot](using.md) explains names, sizes and forms.',
    resources.map((resource) => `[${resource}](#${resource})`).join(' · '),
    'Lists also take these, though `change list` and `audit list` keep their own order:',
    flagTable(Object.entries(LIST_FIELDS)),
    'Every change also takes:',
    flagTable(Object.entries(STEERING)),
    ...resources.flatMap((resource) => [
      `## ${resource}`,
      ...COMMANDS.filter((each) => resourceIn(each) === resource).flatMap(section),
    ]),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

test('docs/commands.md is up to date (npm run docs rewrites it)', async () => {
  await expect(reference()).toMatchFileSnapshot('../../docs/commands.md');
});

test.each(COMMANDS.filter(({ example }) => example))('the example for $name parses', (command) => {
  expect(parse(`${command.name} ${command.example}`)).toMatchObject({
    kind: 'command',
    command: { name: command.name },
  });
});
