import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ipAddressField } from '../../src/command-kit/fields/addresses.ts';
import {
  choiceField,
  listField,
  phraseField,
  toggleField,
  wholeNumberField,
} from '../../src/command-kit/fields/basic.ts';
import type { Field, FieldScope } from '../../src/command-kit/fields/field.ts';
import { labelField } from '../../src/command-kit/fields/names.ts';
import { readFieldsForForm, requireValidFields } from '../../src/command-kit/fields/read-fields.ts';
import { newSizeField, sizeField } from '../../src/command-kit/fields/sizes.ts';
import { parseCommandLine } from '../../src/dispatch/language/parse.ts';
import { serverNameField } from '../../src/features/block/servers/name-fields.ts';
import { GiB, TiB } from '../../src/text/sizes.ts';
import { formatWwpn } from '../../src/text/wwpns.ts';

// None of these fields looks anything up.
const scope = {} as FieldScope;
const wording = { label: 'Field' };
const read = async <T>(field: Field<T>, ...words: string[]) => field.read(words, scope);

function invocation(line: string) {
  const parsed = parseCommandLine(line);
  if (parsed.kind !== 'command') throw new Error(`${line} was read as ${parsed.kind}`);
  return [parsed.command.fields, parsed.args, scope] as const;
}

const FIELDS: Record<string, Field<unknown>> = {
  label: labelField(wording),
  server: serverNameField(wording),
  address: ipAddressField(wording),
  count: wholeNumberField(wording, 0, 100),
  toggle: toggleField(wording),
  choice: choiceField(wording, { 'full-copy': 'FULL', snapshot: 'SNAP' }),
  size: sizeField(wording, { least: GiB, most: 60 * TiB }),
  phrase: phraseField(wording, 40),
};

test.each([
  ['label', 'a'.repeat(32), 'a'.repeat(32)],
  ['label', "größe @here_1.'x'", "größe @here_1.'x'"],
  ['server', 'DB_4-a', 'DB_4-a'],
  ['address', '2001:db8::1', '2001:db8::1'],
  ['count', '0', 0],
  ['count', '100', 100],
  ['toggle', 'No', false],
  ['toggle', 'ON', true],
  ['choice', 'FULL_COPY', 'FULL'],
  ['size', '1024M', GiB],
  ['size', '60T', 60 * TiB],
  ['phrase', '<@U1|ops> <!subteam^S1|@san> <#C1|storage>', '@ops @san #storage'],
  ['phrase', '<@U1> in <#C1|>', '@U1 in #C1'],
])('a %s of %j is read', async (name, typed, value) => {
  expect(await read(FIELDS[name], typed)).toBe(value);
});

test.each([
  ['label', 'a'.repeat(33), 'at most 32 characters long, and this is 33'],
  ['label', '💾'.repeat(17), 'at most 32 characters'],
  ...[...':,;*?"<>'].map((barred) => ['label', `a${barred}b`, `and this has ${barred}`]),
  ...['a\nb', 'a\0', 'a\u202E', 'a\uD800'].map((typed) => ['label', typed, 'line breaks or invisible characters']),
  ['server', 'db.example é', 'only letters, digits, - and _, and this has ".", " " and "é"'],
  ['server', 'a'.repeat(257), 'at most 256'],
  ['address', '192.0.2.256', 'not an IP address'],
  ...['101', '-1', '1.5', '1e1', '0x10', ''].map((typed) => ['count', typed, 'a whole number from 0 to 100']),
  ['toggle', 'maybe', 'either on or off'],
  ['choice', 'snapshop', 'not one of full-copy or snapshot. Did you mean snapshot?'],
  ['size', '1023M', 'from 1 GiB to 60 TiB, and this is 1023 MiB.'],
  ['size', '61441G', 'from 1 GiB to 60 TiB, and this is just over 60 TiB.'],
])('a %s of %j is refused: %s', async (name, typed, rule) => {
  await expect(read(FIELDS[name], typed)).rejects.toThrow(rule);
});

test('a plus sign adds to the current size, and without one the size is the new one', async () => {
  const grown = await Promise.all(['+100GiB', '+ 100 G', '1T'].map((typed) => read(newSizeField(wording), typed)));
  expect(grown.map(({ from }) => from(GiB))).toEqual([101 * GiB, 101 * GiB, TiB]);
});

test('a list holds each value once, up to its limit', async () => {
  const numbers = listField(wholeNumberField(wording, 0, 9), 3);
  expect(await read(numbers, '0', '07', '7')).toEqual([0, 7]);
  await expect(read(numbers, '1', '2', '3', '4')).rejects.toThrow('At most 3');
});

test.each([
  '--size 2TiB',
  '--size=2tb',
  '--size 2 TiB',
  '—SIZE 2\u00A0T',
  '--size “2 TB”',
  '--size <tel:2048|2048> GB',
])('%s is two tebibytes', async (flag) => {
  expect((await readFieldsForForm(...invocation(`volume create a ${flag}`))).values.size).toBe(2 * TiB);
});

test('every broken rule is named at once, with its field', async () => {
  const refusal = requireValidFields(...invocation('server create db.4 --ip 1 --os linx --wwpns 10:00'));
  await expect(refusal).rejects.toThrow(
    /^Name: It can hold only.*\nIP address \(--ip\): .*\nOS \(--os\): .*Did you mean LINUX\?\nWWPNs \(--wwpns\): /,
  );
});

const wwpnsIn = async (typed: string) =>
  (await requireValidFields(...invocation(`server create db-4 --wwpns ${typed} --os linux --ip 192.0.2.14`))).values
    .wwpns.wwpns;

test('WWPNs are read in any mixture of spellings and separators', async () => {
  const spellings: ((hex: string) => string)[] = [
    (hex) => hex,
    (hex) => `0x${hex.toLowerCase()}`,
    formatWwpn,
    (hex) => formatWwpn(hex).toLowerCase().replaceAll(':', '-'),
    (hex) => formatWwpn(hex).replaceAll(':', ' '),
    (hex) => `"${formatWwpn(hex).replaceAll(':', ' ')}"`,
    (hex) => hex.replace(/(....)(?=.)/g, '$1 '),
  ];
  const wwpns = fc.uniqueArray(fc.tuple(fc.stringMatching(/^[0-9A-F]{16}$/), fc.constantFrom(...spellings)), {
    minLength: 1,
    maxLength: 4,
    selector: ([hex]) => hex,
  });
  await fc.assert(
    fc.asyncProperty(wwpns, fc.constantFrom(',', ', ', ' ', '\n'), async (given, separator) => {
      const typed = given.map(([hex, spell]) => spell(hex)).join(separator);
      expect(await wwpnsIn(typed)).toEqual(given.map(([hex]) => hex));
    }),
    { seed: 20150120, numRuns: 300 },
  );
});

test.each([
  ['10000090FA00040', '10000090FA00040'],
  ['10000090FA0004011', '10000090FA0004011'],
  ['10000090FA00040G', '10000090FA00040G'],
  ['10:00:00:90:FA:00:04,10:00:00:90:FA:00:04:02', '10:00:00:90:FA:00:04'],
  ['10000090FA000401 02', '02'],
])('in %s, the WWPN %s is refused', async (typed, odd) => {
  await expect(wwpnsIn(typed)).rejects.toThrow(`"${odd}" is not a WWPN, which is 16 hex digits.`);
});
