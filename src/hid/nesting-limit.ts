import { HidOutcomeUnknown } from './errors.ts';

/** Far deeper than a real reply. Without a limit, 4 MB of brackets would take 190 MB to parse. */
export const MAX_JSON_DEPTH = 64;

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

export const nestedTooDeeply = (): HidOutcomeUnknown =>
  new HidOutcomeUnknown(`HID's reply is nested deeper than the limit of ${MAX_JSON_DEPTH} levels.`, true);

/** Throws if JSON is nested too deeply, without parsing it. */
export function requireNestingWithinLimit(json: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < json.length; at++) {
    const unit = json.charCodeAt(at);
    if (unit === QUOTE) inString = !inString;
    else if (inString) at += unit === BACKSLASH ? 1 : 0;
    else if (unit === CLOSE_ARRAY || unit === CLOSE_OBJECT) depth--;
    else if ((unit === OPEN_ARRAY || unit === OPEN_OBJECT) && ++depth > MAX_JSON_DEPTH) throw nestedTooDeeply();
  }
}
