import { setImmediate } from 'node:timers/promises';
import { Parser } from 'saxen';
import { unreadableWorkbookRefusal, type WorkbookParts } from './unpack-or-refuse.ts';

// Reads what read-excel-file leaves out: which cells are merged, hidden or without a value, and how far they reach.

/** Rows and columns count from 1. */
export interface CellAddress {
  row: number;
  column: number;
}

export interface SheetStructure {
  name: string;
  part: string;
  hidden: boolean;
  merges: { first: CellAddress; last: CellAddress }[];
  hiddenRows: Set<number>;
  /** Cells that hold an error, or a formula that was never worked out. */
  failed: CellAddress[];
  /** The last row and the last column that hold a value. */
  extent: CellAddress;
  /** The last row that the file mentions, if only to colour it. */
  lastRow: number;
}

const CHARACTERS_AT_ONCE = 65_536;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);
const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

type Visitor = (name: string, attributes: () => Record<string, string>, decode: (text: string) => string) => void;

/** Other work gets its turns meanwhile, as a sheet can have half a million tags. */
async function forEachTag(xml: Uint8Array | undefined, visit: Visitor): Promise<void> {
  if (!xml) throw unreadableWorkbookRefusal();
  const parser = new Parser().on('openTag', (name, attributes, decode) =>
    visit(withoutPrefix(name), attributes, decode),
  );
  const text = new TextDecoder().decode(xml);
  for (let from = 0; from < text.length; from += CHARACTERS_AT_ONCE) {
    await setImmediate();
    parser.write(text.slice(from, from + CHARACTERS_AT_ONCE));
  }
  parser.end();
}

function parseAddress(address = ''): CellAddress {
  const [, letters, digits] = /^([A-Z]{1,3})(\d{1,7})$/.exec(address) ?? [];
  if (!letters) throw unreadableWorkbookRefusal();
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits), column };
}

async function outlineOf(name: string, part: string, hidden: boolean, xml: Uint8Array | undefined) {
  const extent = { row: 0, column: 0 };
  const outline: SheetStructure = {
    name,
    part,
    hidden,
    merges: [],
    hiddenRows: new Set(),
    failed: [],
    extent,
    lastRow: 0,
  };
  let cell: (CellAddress & { type: string | undefined }) | undefined;
  await forEachTag(xml, (tag, readAttributes) => {
    const attributes = readAttributes();
    if (tag === 'row') {
      outline.lastRow = Math.max(outline.lastRow + 1, Number(attributes.r) || 0);
      if (isTrue(attributes.hidden)) outline.hiddenRows.add(outline.lastRow);
    } else if (tag === 'c') {
      cell = { ...parseAddress(attributes.r), type: attributes.t };
      outline.lastRow = Math.max(outline.lastRow, cell.row);
    } else if (tag === 'mergeCell') {
      const [first, last = first] = attributes.ref?.split(':') ?? [];
      outline.merges.push({ first: parseAddress(first), last: parseAddress(last) });
    } else if (cell && ['f', 'v', 'is'].includes(tag)) {
      extent.row = Math.max(extent.row, cell.row);
      extent.column = Math.max(extent.column, cell.column);
      // A formula that gives text may well give none. One that gives a number has failed if it gives nothing.
      if (cell.type === 'e' || (tag === 'f' && cell.type !== 'str')) outline.failed.push(cell);
    }
  });
  return outline;
}

/** The workbook's sheets of cells, in order. Charts are left out. */
export async function readSheetStructures(parts: WorkbookParts): Promise<SheetStructure[]> {
  const partsById = new Map<string | undefined, string>();
  await forEachTag(parts['xl/_rels/workbook.xml.rels'], (_, attributes) => {
    const { Id: id, Type: type, Target: target = '' } = attributes();
    if (type?.endsWith('/worksheet')) partsById.set(id, target.startsWith('/') ? target.slice(1) : `xl/${target}`);
  });
  const sheets = new Map<string, { name: string; hidden: boolean }>();
  await forEachTag(parts['xl/workbook.xml'], (tag, attributes, decode) => {
    const { name = '', state = 'visible', ...others } = attributes();
    const id = Object.entries(others).find(([key]) => withoutPrefix(key) === 'id')?.[1];
    const part = tag === 'sheet' && partsById.get(id);
    if (part && sheets.has(part)) throw unreadableWorkbookRefusal();
    if (part) sheets.set(part, { name: decode(name), hidden: state !== 'visible' });
  });
  const outlines: SheetStructure[] = [];
  for (const [part, { name, hidden }] of sheets) outlines.push(await outlineOf(name, part, hidden, parts[part]));
  return outlines;
}
