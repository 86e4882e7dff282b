import { HidOutcomeUnknown } from './errors.ts';

/** Far deeper than a real reply. Without a limit, 4 MB of brackets would take 190 MB to parse. */
export const MAX_JSON_DEPTH = 64;

export const QUOTE_BYTE = 0x22;
export const BACKSLASH_BYTE = 0x5c;
export const OPEN_BRACKET_BYTE = 0x5b;
export const CLOSE_BRACKET_BYTE = 0x5d;
export const OPEN_BRACE_BYTE = 0x7b;
export const CLOSE_BRACE_BYTE = 0x7d;

export const nestedTooDeeplyError = (): HidOutcomeUnknown =>
  new HidOutcomeUnknown(`HID's reply is nested deeper than the limit of ${MAX_JSON_DEPTH} levels.`, true);

/** Throws if JSON is nested too deeply, without parsing it. */
export function requireNestingWithinLimit(json: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < json.length; at++) {
    const unit = json.charCodeAt(at);
    if (unit === QUOTE_BYTE) inString = !inString;
    else if (inString) at += unit === BACKSLASH_BYTE ? 1 : 0;
    else if (unit === CLOSE_BRACKET_BYTE || unit === CLOSE_BRACE_BYTE) depth--;
    else if ((unit === OPEN_BRACKET_BYTE || unit === OPEN_BRACE_BYTE) && ++depth > MAX_JSON_DEPTH)
      throw nestedTooDeeplyError();
  }
}
