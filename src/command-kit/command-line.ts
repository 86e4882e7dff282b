import type { CommandArgs } from '../changes/plan.ts';
import { parseYesOrNo } from './fields/basic.ts';
import { type Fields, flagNameOf } from './fields/field.ts';

/** No line that the bot writes skips a confirmation. */
const LEFT_OUT = ['yes', 'members'];
const TIMING = ['dryRun', 'at'];

function asTyped(text: string): string {
  if (/^[^\s"'`-][^\s"'`]*$/.test(text)) return text;
  return text.includes('"') ? `'${text}'` : `"${text}"`;
}

/**
 * The words that ask for a command with these arguments, in the standard form. Without `fields` every
 * argument gets its flag. There is no such line for a sheet, or for text that no quotes can hold.
 */
export function formatCommandLine(
  { name, fields = {} }: { name: string; fields?: Fields },
  args: CommandArgs,
  { withTiming = false } = {},
): string | undefined {
  const leftOut = withTiming ? LEFT_OUT : [...LEFT_OUT, ...TIMING];
  const given = Object.keys({ ...fields, ...args }).filter((each) => args[each]?.length && !leftOut.includes(each));
  const untypable = (word: string): boolean => /[\n\t]/.test(word) || (word.includes('"') && word.includes("'"));
  if (given.some((each) => fields[each]?.control.kind === 'file' || args[each]?.some(untypable))) return undefined;

  const positions = Object.keys(fields).filter((each) => fields[each]?.positional);
  const gap = positions.findIndex((each) => !given.includes(each));
  const unflagged = gap < 0 ? positions : positions.slice(0, gap);
  const flags = given
    .filter((each) => !unflagged.includes(each))
    .flatMap((each) => {
      const value = args[each]?.join() ?? '';
      if (fields[each]?.takes === 'nothing') return parseYesOrNo(value) ? flagNameOf(each) : [];
      return value === 'true' ? `${flagNameOf(each)}=true` : `${flagNameOf(each)} ${asTyped(value)}`;
    });
  return [name, ...unflagged.flatMap((each) => args[each]?.map(asTyped) ?? []), ...flags].join(' ');
}
