import type { CommandServices } from '../command-kit/services.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import { SECOND } from '../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import { readTimeSlicer } from '../runtime/time-slicer.ts';
import type { DataTable } from '../text/data-table.ts';
import type { DocumentPart, Table } from '../text/document.ts';
import type { RichText } from '../text/rich-text.ts';
import { isSameName } from '../text/words.ts';

// Commands speak of a system by its serial, which never changes. People know it by its name, which is put in here.

const PATIENCE = SECOND;
const SERIAL = /\b\d{5,6}\b/g;
/** Where a serial can only mean its system. Elsewhere it may be part of a key, or of somebody's own words. */
const MENTION =
  /(?<=\b(?:[Oo]n|of|[Ss]ystem|[Ss]ystem:|alerts? from|[Uu]se) )\d{5,6}(?:(?:, | and | or )\d{5,6})*(?![\w-]|:\S)|^\d{5,6}(?= (?:has|will|already) )/g;
const SYSTEM_LABELS = ['System', 'On'];

export class SerialToNameRewriter {
  readonly #names: ReadonlyMap<string, string>;

  /** A name that two systems share tells nobody which is meant, so those keep their serials. */
  constructor(names: ReadonlyMap<string, string>) {
    const all = [...names.values()];
    this.#names = new Map(
      [...names].filter(([, name]) => name && all.filter((other) => isSameName(other, name)).length === 1),
    );
  }

  /** HID is asked only if the content has something like a serial, and is not waited for long. */
  static async for(
    { inventory: { systemNames }, clock }: Pick<CommandServices, 'inventory' | 'clock'>,
    content: unknown,
  ): Promise<SerialToNameRewriter> {
    const names =
      JSON.stringify(content).search(SERIAL) < 0
        ? TIMEOUT_SENTINEL
        : await withTimeout(clock, PATIENCE, systemNames.read());
    return new SerialToNameRewriter(names === TIMEOUT_SENTINEL ? systemNames.known : names);
  }

  readonly words = (words: string): string => words.replace(MENTION, this.serials);

  /** Commands to type are left as they are. */
  readonly text = (text: RichText): RichText =>
    typeof text === 'string'
      ? this.words(text)
      : text.map((span) => (typeof span === 'string' ? this.words(span) : span));

  readonly table = (table: Table): Table => {
    const column = table.columns.findIndex(({ title }) => SYSTEM_LABELS.includes(title));
    return column < 0
      ? table
      : { ...table, rows: table.rows.map((row) => row.with(column, this.serials(row[column] ?? ''))) };
  };

  readonly part = (part: DocumentPart): DocumentPart => {
    if (part.kind === 'table') return this.table(part);
    if (part.kind === 'chart') return { ...part, title: this.words(part.title) };
    if (part.kind !== 'facts') return { ...part, text: this.text(part.text) };
    const named = (label: string, value: RichText): RichText =>
      label === 'Reason'
        ? value
        : SYSTEM_LABELS.includes(label) && typeof value === 'string'
          ? this.serials(value)
          : this.text(value);
    return { ...part, facts: part.facts.map(([label, value]) => [label, named(label, value)]) };
  };

  /** For text in which every such number is a serial. */
  readonly serials = (words: string): string => words.replace(SERIAL, (serial) => this.#names.get(serial) ?? serial);
}

/** Data keeps the serial, and gets the name beside it. The table of a stored plan has the name in the serial's place. */
export async function withSystemNames(list: DataTable, reader: InventoryReader): Promise<DataTable> {
  const column = list.columns.findIndex(({ title }) => title === 'System');
  if (column < 0) return list;
  const names = await reader.systemNames.read();
  const serials = new Map([...names].map(([serial, name]) => [name, serial]));
  const rows = await readTimeSlicer.map(list.rows, (row) => {
    const given = String(row[column] ?? '');
    if (given === '') return row.toSpliced(column + 1, 0, undefined);
    const serial = names.has(given) ? given : (serials.get(given) ?? given);
    if (!names.get(serial)) reader.gaps.add(`The name of system ${serial} is not known.`);
    return row.toSpliced(column, 1, serial, names.get(serial));
  });
  return { columns: list.columns.toSpliced(column + 1, 0, { title: 'System name' }), rows };
}
