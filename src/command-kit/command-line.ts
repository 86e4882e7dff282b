import type { CommandArgs } from '../changes/plan.ts';
import { parseYesOrNo } from './fields/basic.ts';
import { type Fields, flagNameOf } from './fields/field.ts';

/** They steer one request, and are no part of what it asks for. */
const LEFT_OUT = ['yes', 'dryRun', 'at', 'members'];

function asTyped(text: string): string {
  if (/^[^\s"'`-][^\s"'`]*$/.test(text)) return text;
  return text.includes('"') ? `'${text}'` : `"${text}"`;
}

/**
 * The words after /hid that ask for a command with these arguments, in the standard form. Without `fields` every
 * argument gets its flag. There is no such line for a sheet, or for text that no quotes can hold.
 */
export function formatCommandLine(
  { name, fields = {} }: { name: string; fields?: Fields },
  args: CommandArgs,
): string | undefined {
  const given = Object.keys({ ...fields, ...args }).filter((each) => args[each]?.length && !LEFT_OUT.includes(each));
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
