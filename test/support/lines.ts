import { isUnparsed, parseCommandLine } from '../../src/dispatch/language/parse.ts';
import { refusalOfUnparsed } from '../../src/dispatch/language/suggest.ts';

/** What a person is told of a line that runs nothing, before HID is asked what its words name. */
export function refusalOf(line: string) {
  const parsed = parseCommandLine(line);
  return isUnparsed(parsed) ? refusalOfUnparsed(parsed).message : undefined;
}
