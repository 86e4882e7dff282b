import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SERVER_SHEET_LAYOUT } from '../../src/features/block/imports/server-rows.ts';
import { VOLUME_SHEET_LAYOUT } from '../../src/features/block/imports/volume-rows.ts';
import { SheetQuestions } from '../../src/spreadsheets/clarifying-questions.ts';
import { readSheetFile } from '../../src/spreadsheets/read-file.ts';
import { edited, workbookOf } from '../support/workbook.ts';

const HEADER = ['Name', 'Size (GB)', 'Pool'];
const volumes = (...names: string[]) => ({ rows: [HEADER, ...names.map((name) => [name, 10, 'gold-1'])] });
const SHEET = 'xl/worksheets/sheet1.xml';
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

test.each(['1', 'true'])('rows with hidden="%s" are imported only if the person says so', async (flag) => {
  const filtered = edited(workbookOf({ Sheet: { ...volumes('a', 'b', 'c'), hiddenRows: [3] } }), SHEET, (xml) =>
    xml.replace('hidden="1"', `hidden="${flag}"`),
  );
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

const withFormat = (id: number, code?: string) =>
  edited(withLun('s="1"><v>46308</v>'), 'xl/styles.xml', (xml) =>
    xml
      .replace('"14"', `"${id}"`)
      .replace('<cellXfs>', code ? `<numFmts><numFmt numFmtId="${id}" formatCode='${code}'/></numFmts>$&` : '$&'),
  );

test.each<[number, string | undefined, string]>([
  [14, undefined, 'Oct 13 2026'],
  [31, undefined, 'Oct 13 2026'],
  [56, undefined, 'Oct 13 2026'],
  [164, '[$-411]ggge"年"m"月"d"日";@', 'Oct 13 2026'],
  [164, '[$-F800]dddd, mmmm dd, yyyy', 'Oct 13 2026'],
  [164, '#,##0 "days"', '46308'],
  [50, '0.0', '46308'],
])('a number in format %i (%s) is read as %s', async (id, code, text) => {
  expect((await read(withFormat(id, code))).rows[0].cells.lun).toBe(text);
});

const withSize = (xml: string, code: string, merges = []) =>
  edited(
    workbookOf({ Sheet: { rows: [HEADER, ['a', { xml }, 'gold-1'], ['b', '', 'gold-1']], merges } }),
    'xl/styles.xml',
    (styles) =>
      styles
        .replace('"14"', '"164"')
        .replace('<cellXfs>', `<numFmts><numFmt numFmtId="164" formatCode='${code}'/></numFmts>$&`),
  );

test.each([
  ['0 "TB"', 2, '2 TB'],
  ['0 "TB"', 2.5, '2.5 TB'],
  ['0\\ \\T\\B', 2, '2 TB'],
  ['"TiB "#,##0.00', 2, '2 TiB'],
  ['General" MB"', 2048, '2048 MB'],
  ['0 "To"', 2, '2 To'],
  ['0,"TB"', 2048, '2048 (shown as 2TB)'],
  ['[&lt;1000]0" GB";0.0," TB"', 2048, '2048 (shown as 2.0 TB)'],
  ['0 TB', 2, '2 TB'],
  ['G/標準', 2, '2 GB'],
  ['#,##0', 2048, '2048 GB'],
  ['0.00E+00', 2048, '2048 GB'],
  ['_-* #,##0.00\\ _z_ł_-', 2, '2 GB'],
])('under Size (GB), format %s makes %d read as %s, in each row of a merged cell', async (code, value, size) => {
  const { rows } = await read(withSize(`s="1"><v>${value}</v>`, code, ['B2:B3']));
  expect(rows.map(({ cells }) => cells.size)).toEqual([size, size]);
});

test('a figure that is stored as text takes its unit from the format too', async () => {
  expect((await read(withSize('s="1" t="str"><v>2</v>', '@" TB"'))).rows[0].cells.size).toBe('2 TB');
});

test.each(['t="d"', 't="d" s="0"', 's="1" t="d"'])('a cell with %s is a date, whatever its format', async (marks) => {
  const { rows } = await read(withSize(`${marks}><v>2024-10-13T12:00:00Z</v>`, '0'));
  expect(rows[0].cells.size).toMatch(/^Oct 1[34] 2024/);
});

test('a phonetic guide is no part of a name', async () => {
  const guided = edited(workbookOf({ Sheet: volumes('a1') }), SHEET, (xml) =>
    xml.replace('<t>a1</t>', '$&<rPh sb="0" eb="1"><t>zz</t></rPh><phoneticPr fontId="1"/>'),
  );
  expect(namesIn(await read(guided))).toEqual(['a1']);
});

test('tags may have a prefix, as .NET programs write them', async () => {
  const prefixed = edited(workbookOf({ Sheet: volumes('a') }), SHEET, (xml) =>
    xml.replace(/<\/?/g, '$&x:').replace('<x:worksheet', '$& xmlns:x="urn:sheet"'),
  );
  expect(namesIn(await read(prefixed))).toEqual(['a']);
});

test('a formula that gives no text is an empty cell', async () => {
  expect((await read(withLun('t="str"><f>""</f><v></v>'))).rows[0].cells.lun).toBeUndefined();
});

const FAR_CELL = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';

const TOO_LARGE = workbookOf({ Sheet: { ...volumes('a'), tail: ' '.repeat(9 * 2 ** 20) } });

/** Each of the zip's headers now says that its file unpacks to 100 bytes. */
function withFalseSizes(zip: Buffer) {
  const lying = Buffer.from(zip);
  for (const [signature, offset] of [
    ['PK\x03\x04', 22],
    ['PK\x01\x02', 24],
  ] as const)
    for (let at = zip.indexOf(signature); at >= 0; at = zip.indexOf(signature, at + 1))
      lying.writeUInt32LE(100, at + offset);
  return lying;
}

const REPEATED_SHEET = edited(workbookOf({ Sheet: volumes('a'.repeat(2 ** 20)) }), 'xl/workbook.xml', (xml) =>
  xml.replace(/<sheet .*?>/, (sheet) => sheet.repeat(20)),
);

test.each<[string, Buffer]>([
  ['formula in cell D2 has no value', withLun('t="e"><f>X!A1</f><v>#REF!</v>')],
  ['formula in cell D2 has no value', withLun('><f>1+1</f>')],
  ['unpacks to more than 8 MB', TOO_LARGE],
  ['unpacks to more than 8 MB', withFalseSizes(TOO_LARGE)],
  ['too much time or memory', REPEATED_SHEET],
  ['has cells beyond 10,000 rows or 200 columns', workbookOf({ Sheet: { ...volumes('a'), tail: FAR_CELL } })],
  ['save it again as .xlsx', FROM_LIBREOFFICE.subarray(0, 3000)],
  ['save it again as .xlsx', workbookOf({ Sheet: { ...volumes('a'), tail: '<row' } })],
  ['older kind of workbook, or has a password', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['has no header', workbookOf({ Sheet: { rows: [] } })],
])('a refusal says: %s', async (reason, bytes) => {
  await expect(read(bytes)).rejects.toThrow(reason);
});

test('reading is stopped when its time is up, and the next workbook is read', async () => {
  const deadline = new AbortController();
  const timeout = vi.spyOn(AbortSignal, 'timeout').mockReturnValueOnce(deadline.signal);
  onTestFinished(() => timeout.mockRestore());
  const endless = read(withLun('><f t="array" ref="D2:XFD1048576">1</f><v>1</v>'));
  await vi.waitUntil(() => timeout.mock.calls.length > 0);
  deadline.abort();
  await expect(endless).rejects.toThrow('too much time or memory');
  expect(namesIn(await read(workbookOf({ Sheet: volumes('a') })))).toEqual(['a']);
});

test('a merge or a colour that reaches the end of the sheet adds no rows', async () => {
  const rows = [HEADER, ['a', 10, 'gold-1'], ['b', 10]];
  const tail = '<row r="1048576"><c r="XFD1048576" s="1"/></row>';
  const sheet = await read(workbookOf({ Sheet: { rows, merges: ['C2:XFD1048576'], tail } }));
  expect(sheet.rows.map(({ cells }) => `${cells.name} ${cells.pool}`)).toEqual(['a gold-1', 'b gold-1']);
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
