import { wordField } from '../../command-kit/fields/basic.ts';
import type { Field, FieldOption } from '../../command-kit/fields/field.ts';
import { Refusal } from '../../text/refusal.ts';
import { quoteAndTruncate } from '../../text/words.ts';

// HID says only that a permission is two digits, for owner and group. Each is taken to be a digit of a Unix mode.
const RIGHTS = ['none', 'execute', 'write', 'write-execute', 'read', 'read-execute', 'read-write', 'full'];

const digitsOf = (permission: number): string => String(permission).padStart(2, '0');

/** In words, with the digits that HID has, as in "owner full, group read (74)". */
export function describeSharePermission(permission: number): string {
  const [owner, group] = [RIGHTS[Math.floor(permission / 10)], RIGHTS[permission % 10]];
  if (!owner || !group) return digitsOf(permission);
  return `${owner === group ? owner : `owner ${owner}, group ${group}`} (${digitsOf(permission)})`;
}

function permissionIn(typed: string): number | undefined {
  const digits = /^\d\d$/.exec(typed)?.[0] ?? /^[a-z, -]+ \((\d\d)\)$/.exec(typed)?.[1];
  if (digits) return Number(digits);
  const [owner = -1, group = owner, extra] = typed
    .toLowerCase()
    .split('/')
    .map((right) => RIGHTS.indexOf(right));
  return owner < 0 || group < 0 || extra !== undefined ? undefined : 10 * owner + group;
}

const option = (permission: number): FieldOption => ({
  value: digitsOf(permission),
  label: describeSharePermission(permission),
});

const COMMONEST = [77, 66, 55, 44, 0];
const ALL = [...new Set([...COMMONEST, ...RIGHTS.flatMap((_, owner) => RIGHTS.map((_, group) => 10 * owner + group))])];

export const sharePermissionField: Field<number> = {
  ...wordField(
    { label: 'Permission', hint: "One word, or owner/group as in full/read, or HID's two digits." },
    'rights',
    (typed) => {
      const value = permissionIn(typed);
      if (value !== undefined) return value;
      throw new Refusal(
        `${quoteAndTruncate(typed)} is not a permission. Write full, read-write, read or none, a pair such as full/read, or two digits.`,
      );
    },
  ),
  control: {
    kind: 'lookup',
    async search(query) {
      const exact = permissionIn(query);
      const near = ALL.filter((each) => each !== exact && describeSharePermission(each).includes(query.toLowerCase()));
      return [...(exact === undefined ? [] : [exact]), ...near].map(option);
    },
  },
  chosen: (value) => [option(value)],
};
