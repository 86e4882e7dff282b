import { enumField, type FieldWording } from '../../../command-kit/fields/basic.ts';
import type { Field } from '../../../command-kit/fields/field.ts';
import { OPERATING_SYSTEMS } from '../../../hid/api/servers.ts';
import { Refusal } from '../../../text/refusal.ts';
import { didYouMean } from '../../../text/spelling-suggestions.ts';
import { joinAsShortList, lettersAndDigits, normalizeName, quoteAndTruncate } from '../../../text/words.ts';

type OperatingSystem = (typeof OPERATING_SYSTEMS)[number];

/** Each is matched as whole words, with versions set apart: RHEL9 is read as "rhel 9". */
const EVERYDAY_NAMES: [OperatingSystem, RegExp][] = [
  [
    'LINUX',
    /\b(linux|rhel|red ?hat|rhcos|centos|fedora|sles|(open)?suse|ubuntu|debian|rocky|(rocky|alma|oracle)linux|alma|oel|ol \d+|proxmox)\b/,
  ],
  ['VMWARE_EX', /\b(esxi?|vsphere|vmware(esxi?)?)\b/],
  ['WIN_EX', /\b(windows(server)?|win(server|srv)?|hyper ?v|w 2 k|ws 20\d\d)\b/],
  ['AIX', /\b(aix|vios)\b/],
  ['SOLARIS', /\b(solaris|sunos)\b/],
  ['HP_UX', /\bhp ?ux\b/],
  ['TRU64', /\btru 64\b/],
  ['OVMS', /\b(open ?vms|ovms)\b/],
  ['NETWARE', /\bnetware\b/],
];

/** The array's own tools print the two older modes with their codes, as in 01 [VMware]. */
const OLDER_MODES = new Map<string, OperatingSystem>([
  ['01vmware', 'VMWARE'],
  ['0cwindows', 'WIN'],
]);

/** HID's own names come first, so `vmware` and `win` are its older modes. */
export function parseOperatingSystem(typed: string): OperatingSystem {
  const spelled = lettersAndDigits(typed);
  const exact = OPERATING_SYSTEMS.find((name) => lettersAndDigits(name) === spelled) ?? OLDER_MODES.get(spelled);
  if (exact) return exact;

  const words = (normalizeName(typed).match(/\p{L}+|\d+/gu) ?? []).join(' ');
  const meant = EVERYDAY_NAMES.flatMap(([name, pattern]) => (pattern.test(words) ? name : []));
  const [only, another] = meant;
  if (another)
    throw new Refusal(`${quoteAndTruncate(typed)} could mean ${joinAsShortList(meant, 'or')}. Give one of them.`);
  if (only) return only;
  const choices = joinAsShortList(OPERATING_SYSTEMS, 'or', 20);
  throw new Refusal(`${quoteAndTruncate(typed)} is not one of ${choices}.${didYouMean(typed, OPERATING_SYSTEMS)}`);
}

/** An OS type or a host mode. */
export const operatingSystemField = (wording: FieldWording): Field<OperatingSystem> => ({
  ...enumField(wording, OPERATING_SYSTEMS),
  read: (words) => parseOperatingSystem(words.join(' ')),
});
