import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SERVER_SHEET_LAYOUT } from '../../src/features/block/imports/server-rows.ts';
import { VOLUME_SHEET_LAYOUT } from '../../src/features/block/imports/volume-rows.ts';
import { SheetQuestions } from '../../src/spreadsheets/clarifying-questions.ts';
import { readSheetFile } from '../../src/spreadsheets/read-file.ts';
import { workbookOf } from '../support/workbook.ts';

const HEADER = ['Name', 'Size (GB)', 'Pool'];
const volumes = (...names: string[]) => ({ rows: [HEADER, ...names.map((name) => [name, 10, 'gold-1'])] });
const FROM_LIBREOFFICE = readFileSync(new URL('../inputs/request-from-libreoffice.xlsx', import.meta.url));

/** Reads it as a person would who gives these answers, in the order in which they are asked for. */
async function read(bytes: Buffer, answers: string[] = [], layout = VOLUME_SHEET_LAYOUT) {
  const given = {};
  for (const answer of answers) {
    const questions = new SheetQuestions(given);
    await expect(readSheetFile(bytes, layout, questions)).rejects.toThrow();
    given[questions.asked.find((question) => !question.answer).id] = answer;
  }
  return readSheetFile(bytes, layout, new SheetQuestions(given));
}
const namesIn = ({ rows }) => rows.map(({ cells }) => cells.name);

test('each import finds its own sheet, where a merged cell is repeated and an empty one is not', async () => {
  expect(await read(FROM_LIBREOFFICE)).toEqual({
    rows: [
      { number: 4, cells: { attach: 'db-3', name: 'pay_data', size: '1024 GB', pool: 'gold-1' } },
      { number: 5, cells: { attach: 'db-3', name: 'pay_log', size: '50 GB', pool: 'gold-1' } },
      { number: 6, cells: { name: 'pay_spare', size: '1.1250 GB', pool: 'gold-1' } },
    ],
    ignored: [],
    notes: ['The sheet "LUNs & sizes" was used.', 'Row 7: left out, as a total.'],
  });
  expect(namesIn(await read(FROM_LIBREOFFICE, [], SERVER_SHEET_LAYOUT))).toEqual(['app-7', 'app-7']);
});

test('a hidden sheet is passed over, and between two that fit the person chooses', async () => {
  expect(namesIn(await read(workbookOf({ Old: { ...volumes('a'), hidden: true }, New: volumes('b') })))).toEqual(['b']);
  const two = workbookOf({ March: volumes('a'), April: volumes('b') });
  await expect(read(two)).rejects.toThrow('"March" and "April" could each be meant');
  expect(namesIn(await read(two, ['April']))).toEqual(['b']);
});

test('hidden rows are imported only if the person says so', async () => {
  const filtered = workbookOf({ Sheet: { ...volumes('a', 'b', 'c'), hiddenRows: [3] } });
  expect(namesIn(await read(filtered, ['no']))).toEqual(['a', 'c']);
  expect(namesIn(await read(filtered, ['yes']))).toEqual(['a', 'b', 'c']);
});

test.each([
  ['1000009012345671', '1000009012345671'],
  ['2100002412345679', '2100002412345679'],
  // Excel has already lost the last digit of these, so they are made plain to refuse.
  ['1000009012345670', '1.00E+15'],
  ['1.00000901234567E+15', '1.00E+15'],
])('the number %s in a WWPN cell is read as %s', async (stored, wwpns) => {
  const rows = [
    ['Name', 'IP', 'OS', 'WWPN'],
    ['a', '192.0.2.1', 'linux', { xml: `><v>${stored}</v>` }],
  ];
  expect((await read(workbookOf({ Sheet: { rows } }), [], SERVER_SHEET_LAYOUT)).rows[0].cells.wwpns).toBe(wwpns);
});

const withLun = (xml: string) =>
  workbookOf({
    Sheet: {
      rows: [
        [...HEADER, 'LUN'],
        ['a', 10, 'gold-1', { xml }],
      ],
    },
  });

test('a cell that has become a date is not taken for its serial number', async () => {
  expect((await read(withLun('s="1"><v>46308</v>'))).rows[0].cells.lun).toMatch(/Oct 1\d 2026/);
});

test('a formula that gives no text is an empty cell', async () => {
  expect((await read(withLun('t="str"><f>""</f><v></v>'))).rows[0].cells.lun).toBeUndefined();
});

const FAR_CELL = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';

test.each<[string, Buffer]>([
  ['formula in cell D2 has no value', withLun('t="e"><f>X!A1</f><v>#REF!</v>')],
  ['formula in cell D2 has no value', withLun('><f>1+1</f>')],
  ['unpacks to more than 8 MB', workbookOf({ Sheet: { ...volumes('a'), tail: ' '.repeat(9 * 2 ** 20) } })],
  ['has cells beyond 10,000 rows or 200 columns', workbookOf({ Sheet: { ...volumes('a'), tail: FAR_CELL } })],
  ['is damaged', FROM_LIBREOFFICE.subarray(0, 3000)],
  ['is damaged', workbookOf({ Sheet: { ...volumes('a'), tail: '<row' } })],
  ['older kind of workbook, or has a password', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['has no header', workbookOf({ Sheet: { rows: [] } })],
])('a refusal says: %s', async (reason, bytes) => {
  await expect(read(bytes)).rejects.toThrow(reason);
});

test('a sheet that is too large to read does not hide the one beside it', async () => {
  const { notes } = await read(workbookOf({ Dump: { rows: [], tail: FAR_CELL }, Request: volumes('a') }));
  expect(notes).toEqual(['The sheet "Request" was used.', expect.stringContaining('"Dump" was not read')]);
});

test('an example with the usual headings is not taken for a request that has one of its own', async () => {
  const request = {
    rows: [
      ['Name', 'Space needed (GB)', 'Pool'],
      ['a', 10, 'gold-1'],
    ],
  };
  const book = workbookOf({ Request: request, Example: volumes('example1') });
  expect((await read(book, ['Request', 'size'])).rows[0].cells).toEqual({ name: 'a', size: '10 GB', pool: 'gold-1' });
});
