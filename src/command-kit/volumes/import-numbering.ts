import { Refusal } from '../../text/refusal.ts';
import { normalizeName } from '../../text/words.ts';
import { LONGEST_LABEL } from '../fields/names.ts';

/** One past the highest number that follows the name, as `volume create --count` has it. */
function nextNumber(name: string, taken: Iterable<string>): number {
  const prefix = normalizeName(name);
  let next = 1;
  for (const label of taken) {
    const rest = label.startsWith(prefix) ? label.slice(prefix.length) : '';
    if (/^\d{1,5}$/.test(rest)) next = Math.max(next, Number(rest) + 1);
  }
  return next;
}

/** The names of a row's volumes. `taken` has the normalised names that are in use. */
export function numberedNames(name: string, count: number, taken: () => Iterable<string>) {
  if (count === 1) return { names: [name], followsOn: false };
  const [digits = ''] = /\d{1,6}$/.exec(name) ?? [];
  const stem = name.slice(0, name.length - digits.length);
  const first = digits ? Number(digits) : nextNumber(name, taken());
  const names = Array.from({ length: count }, (_, index) => stem + String(first + index).padStart(digits.length, '0'));
  const tooLong = names.findLast((each) => [...each].length > LONGEST_LABEL);
  if (tooLong)
    throw new Refusal(`With its number, ${tooLong} would be over the limit of ${LONGEST_LABEL} characters.`, 'name');
  return { names, followsOn: !digits && first > 1 };
}
