import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { SheetQuestions } from '../../src/spreadsheets/clarifying-questions.ts';
import type { ExpectedColumn } from '../../src/spreadsheets/header.ts';
import { readSheetFile } from '../../src/spreadsheets/read-file.ts';
import { tableToCsv } from '../../src/spreadsheets/write-csv.ts';
import { numberColumn, percentColumn, sizeColumn } from '../../src/text/columns.ts';
import { dataTable } from '../../src/text/data-table.ts';
import { table } from '../../src/text/document.ts';
import { GiB } from '../../src/text/sizes.ts';

const heading = (title: string, traits: Partial<ExpectedColumn> = {}): ExpectedColumn => ({
  ...{ key: title.toLowerCase(), title, spellings: [], required: true, repeats: false, measured: false },
  ...traits,
});
const HEADINGS = [
  heading('Name'),
  heading('Size', { measured: true }),
  heading('WWPN', { required: false, repeats: true }),
];

const read = async (content: string | Buffer) =>
  readSheetFile(Buffer.from(content), { headings: HEADINGS }, new SheetQuestions());

const CLEAN = 'Name,Size\nZürich €,2 TB\nb,5 GB\n';

test.each<[string, string | Buffer]>([
  ['UTF-8 with a mark', `\uFEFF${CLEAN}`],
  ['UTF-16', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
  ['big-endian UTF-16', iconv.encode(CLEAN, 'utf-16be', { addBOM: true })],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  ['semicolons', CLEAN.replaceAll(',', ';')],
  ['a sep= line', `sep=;\r\n${CLEAN.replaceAll(',', ';')}`],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['a code fence around it', `\`\`\`\n${CLEAN}\`\`\`\n`],
  ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
  ['a title and empty rows', 'Request 12, March\n\n;\nNAME;size\r\n\r\nZürich €;2 TB\n;\nb;5 GB\n;\n;\n'],
  ['another order, padded and quoted', 'Size , Name\n"2 TB", "Zürich €"\n 5 GB\u00A0,="b"'],
])('a file with %s reads as the clean one does', async (_, content) => {
  expect((await read(content)).rows.map(({ cells }) => cells)).toEqual([
    { name: 'Zürich €', size: '2 TB' },
    { name: 'b', size: '5 GB' },
  ]);
});

test("rows keep the spreadsheet's numbers, titles give units, and other columns are dropped", async () => {
  expect(await read('Request\n\nName;Size (GB);WWPN 1;WWPN 2;Password\na;2,5;x;y;"two\nlines"\n\nb;1 TB')).toEqual({
    rows: [
      { number: 4, cells: { name: 'a', size: '2,5 GB', wwpn: 'x, y' } },
      { number: 6, cells: { name: 'b', size: '1 TB' } },
    ],
    ignored: ['Password'],
  });
});

test.each<[string, string | Buffer]>([
  ['It is empty', '\r\n,,\r\n'],
  ['It has no header', 'a,2 TB'],
  ['has no Size column. It has "Name" and "Sise"', 'Name,Sise\na,2 TB'],
  ['"Size" and "Size (GB)" each mean Size', 'Name,Size,Size (GB)\na,1,2'],
  ['no rows under it', 'Name,Size\n'],
  ['Row 2 has more cells than the header', 'Name,Size\na,2,5 TB'],
  ['Row 3 has a quote that is not closed', 'Name,Size\na,1 TB\n"b,2 TB\nc,3 TB'],
  ['Row 2 has a quote that makes the next row part', 'Name\tSize\tNotes\na\t1 TB\t"\nb\t2 TB\t"\nc\t3 TB'],
  ['Row 3 has a quote that makes the next row part', 'Name,Notes,Size\na,x,1 TB\nb,",2 TB\nc,",3 TB'],
  ['save it again as .xlsx or as CSV', Buffer.from('504b030414000600', 'hex')],
  ['UTF-16 without a byte-order mark', iconv.encode(CLEAN, 'utf-16be')],
  ['larger than 1 MB', 'x'.repeat(2 ** 20 + 1)],
  ['more than 1,000 rows', `Name,Size\n${'a,1 TB\n'.repeat(1001)}`],
])('a refusal says: %s', async (reason, content) => {
  await expect(read(content)).rejects.toThrow(reason);
});

test('a code page that was assumed is named', async () => {
  expect((await read(iconv.encode(CLEAN, 'windows-1252'))).guessed).toBe('windows-1252');
  expect((await read(CLEAN)).guessed).toBeUndefined();
});

test('a stray byte among many accents in UTF-8 spoils only its own cell', async () => {
  const clean = `Name,Size\n${'Zürich €,2 TB\n'.repeat(6)}`;
  const { rows } = await read(Buffer.concat([Buffer.from(clean), Buffer.from('caf\xe9,1 TB', 'latin1')]));
  expect(rows.slice(-2).map(({ cells }) => cells.name)).toEqual(['Zürich €', 'caf\uFFFD']);
});

test('no cell of an export can start a formula', async () => {
  const cells = ['=1+1', ' +1', '-1', '@SUM(A1)', 'a;=1', 'plain'];
  expect(await tableToCsv(table(cells, { Name: (cell) => cell }))).toBe(
    `\uFEFFName\r\n'=1+1\r\n'+1\r\n'-1\r\n'@SUM(A1)\r\n"a;'=1"\r\nplain\r\n`,
  );
});

test('a negative figure stays a number, and one without end is left empty', async () => {
  const columns = {
    Size: sizeColumn((n: number) => n * GiB),
    Share: percentColumn((n: number) => n),
    Count: numberColumn((n: number) => n),
  };
  expect(await tableToCsv(dataTable([-1.5, 0, Infinity], columns))).toBe(
    '\uFEFFSize (GiB),Share (%),Count\r\n-1.5,-1.5,-1.5\r\n0,0,0\r\n,,\r\n',
  );
});

test('a note of several lines is one cell', async () => {
  const { rows } = await read('Name,Size,Notes\na,1 TB,"for SAP, test\nask first, please"\nb,2 TB,');
  expect(rows.map(({ cells }) => cells.name)).toEqual(['a', 'b']);
});
