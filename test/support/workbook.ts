import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

/** Text, a number, or the XML that follows a cell's address. */
type Cell = string | number | { xml: string };
interface Sheet {
  rows: Cell[][];
  hidden?: boolean;
  hiddenRows?: number[];
  merges?: string[];
  /** More XML for the end of the sheet's data. */
  tail?: string;
}

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function cellXml(cell: Cell, address: string) {
  if (cell === '') return '';
  if (typeof cell === 'object') return `<c r="${address}" ${cell.xml}</c>`;
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
}

function sheetXml({ rows, hiddenRows = [], merges = [], tail = '' }: Sheet) {
  const data = rows.map((cells, index) => {
    const row = index + 1;
    const xml = cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + row));
    return `<row r="${row}" hidden="${Number(hiddenRows.includes(row))}">${xml.join('')}</row>`;
  });
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
  return `<worksheet><sheetData>${data.join('')}${tail}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`;
}

/** The workbook, with one part's XML edited. */
export function edited(workbook: Buffer, part: string, edit: (xml: string) => string) {
  const parts = unzipSync(workbook);
  return Buffer.from(zipSync({ ...parts, [part]: strToU8(edit(strFromU8(parts[part]))) }));
}

/** An .xlsx with the least that a reader needs. A cell with style 1 is a date. */
export function workbookOf(named: Record<string, Sheet>) {
  const sheets = Object.entries(named);
  const each = (xml: (id: number, name: string, sheet: Sheet) => string) =>
    sheets.map(([name, sheet], index) => xml(index + 1, name, sheet)).join('');
  const parts = {
    '_rels/.rels': `<Relationships><Relationship Id="b" Type="${RELATIONS}/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONS}"><sheets>${each(
      (id, name, { hidden }) =>
        `<sheet name="${name}" sheetId="${id}" state="${hidden ? 'hidden' : 'visible'}" r:id="s${id}"/>`,
    )}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="st" Type="${RELATIONS}/styles" Target="styles.xml"/>${each(
      (id) => `<Relationship Id="s${id}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${id}.xml"/>`,
    )}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...Object.fromEntries(sheets.map(([, sheet], index) => [`xl/worksheets/sheet${index + 1}.xml`, sheetXml(sheet)])),
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
}
