import {
  BACKSLASH_BYTE,
  CLOSE_BRACE_BYTE,
  CLOSE_BRACKET_BYTE,
  MAX_JSON_DEPTH,
  nestedTooDeeplyError,
  OPEN_BRACE_BYTE,
  OPEN_BRACKET_BYTE,
  QUOTE_BYTE,
} from './nesting-limit.ts';

const COMMA = 0x2c;

/**
 * Takes the rows out of a list's JSON as it arrives, and hands them on in batches. Parsed whole, 65,000 volumes
 * would stop the process for most of a second and need several times their final memory. The streaming parsers
 * on offer build every value in JavaScript. This only finds where rows end, and leaves the parsing to JSON.parse.
 */
export class JsonRowSplitter {
  readonly #opensList: (before: string) => boolean;
  readonly #onRows: (jsonArray: string) => void;
  readonly #outside: Uint8Array[] = [];
  #rows: Uint8Array[] = [];
  #depth = 0;
  /** The depth inside the list, while in it. */
  #listDepth: number | undefined;
  #done = false;
  /** Set while a string is open: 1 if the next chunk begins with an escaped byte, and otherwise 0. */
  #resumeStringAt: number | undefined;

  /** The list is the whole reply, or the first array under one of the keys. */
  constructor(keys: string[], onRows: (jsonArray: string) => void) {
    this.#opensList = (before) =>
      before.trim() === '' || keys.includes(/"(\w+)"\s*:\s*$/.exec(before.slice(-200))?.[1] ?? '');
    this.#onRows = onRows;
  }

  push(chunk: Uint8Array): void {
    let from = 0;
    let lastComma = -1;
    let at = this.#resumeStringAt === undefined ? 0 : this.#endOfString(chunk, this.#resumeStringAt) + 1;
    for (; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === QUOTE_BYTE) {
        at = this.#endOfString(chunk, at + 1);
      } else if (byte === COMMA) {
        if (this.#depth === this.#listDepth) lastComma = at;
      } else if (byte === OPEN_BRACE_BYTE || byte === OPEN_BRACKET_BYTE) {
        if (++this.#depth > MAX_JSON_DEPTH) throw nestedTooDeeplyError();
        if (this.#depth > 2 || byte !== OPEN_BRACKET_BYTE || this.#done || this.#listDepth !== undefined) continue;
        if (!this.#opensList(decodeUtf8Chunks([...this.#outside, chunk.subarray(from, at)]))) continue;
        this.#outside.push(chunk.subarray(from, at + 1));
        this.#listDepth = this.#depth;
        from = at + 1;
      } else if ((byte === CLOSE_BRACE_BYTE || byte === CLOSE_BRACKET_BYTE) && this.#depth-- === this.#listDepth) {
        this.#handOn(chunk.subarray(from, at));
        this.#listDepth = undefined;
        this.#done = true;
        from = at;
      }
    }
    if (this.#listDepth === undefined) this.#outside.push(chunk.subarray(from));
    else if (lastComma < 0) this.#rows.push(chunk.subarray(from));
    else {
      this.#handOn(chunk.subarray(from, lastComma));
      this.#rows.push(chunk.subarray(lastComma + 1));
    }
  }

  /** The reply with its list emptied. If it broke off inside the list, this is not valid JSON either. */
  rest(): string {
    return decodeUtf8Chunks(this.#outside);
  }

  /** Where the closing quote is, or a place past the chunk. Most bytes are in strings, so this loop is kept bare. */
  #endOfString(chunk: Uint8Array, from: number): number {
    const { length } = chunk;
    let at = from;
    while (at < length && chunk[at] !== QUOTE_BYTE) at += chunk[at] === BACKSLASH_BYTE ? 2 : 1;
    this.#resumeStringAt = at < length ? undefined : at - length;
    return at;
  }

  #handOn(last: Uint8Array): void {
    const rows = decodeUtf8Chunks([...this.#rows, last]);
    this.#rows = [];
    this.#onRows(`[${rows}]`);
  }
}

const utf8 = new TextDecoder();

export const decodeUtf8Chunks = (chunks: Uint8Array[]): string => utf8.decode(Buffer.concat(chunks));
