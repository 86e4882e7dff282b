import type { StorageSystem } from '../../hid/api/systems.ts';
import { unique } from '../../text/words.ts';

// Hitachi does not document this layout. It is known from hosts' listings, so a WWID is only used to look a volume up.

const HITACHI = '60060e80';
const SERIAL_DECIMALS = 5;
const SERIAL_VALUES = 0x10000;

export interface HitachiWwid {
  kind: 'hitachi';
  digits: string;
  /** The last five decimal digits of the system's serial. */
  serialEnding: string;
  volumeId: string;
}

export type Wwid = HitachiWwid | { kind: 'another vendor' | 'wrong length'; digits: string };

// Linux puts a 3 in front and ESXi's vml names ten digits. Solaris's closing d0 is itself hexadecimal.
const SPELLINGS = [
  /(?<![\da-f])3?(6[\da-f]{31})(?:d\d+)?(?![\da-f])/g,
  /\bvml\.[\da-f]{10}(6[\da-f]{31})/g,
  /(?<![\da-f])3?(60060e80(?:[\da-f]{9,23}|[\da-f]{25,}))(?![\da-f])/g,
  // The short form has a WWPN's length, so only its prefix shows it to be a disk's.
  /(?:\bnaa\.|\bwwn-0x|(?<![\da-z])3)(?!50060e80)(5[\da-f]{15})(?![\da-f])/g,
  /\beui\.([\da-f]{16,32})(?![\da-f])/g,
];

function wwidOf(digits: string): Wwid {
  if (!digits.startsWith(HITACHI)) return { kind: 'another vendor', digits };
  if (digits.length !== 32) return { kind: 'wrong length', digits };
  const decimal = (from: number, to: number): string => String(Number.parseInt(digits.slice(from, to), 16));
  return {
    kind: 'hitachi',
    digits,
    serialEnding: decimal(10, 14).padStart(SERIAL_DECIMALS, '0'),
    volumeId: decimal(24, 32),
  };
}

/** The WWIDs in a text, as Linux, ESXi or Solaris writes them, and what is left of the text without them. */
export function extractWwids(text: string): { wwids: Wwid[]; rest: string } {
  const lower = text.toLowerCase();
  const joined = lower.replace(/[\s:]/g, '');
  let rest = joined.length === 32 && joined.startsWith(HITACHI) ? joined : lower;
  const found: string[] = [];
  for (const spelling of SPELLINGS) {
    rest = rest.replace(spelling, (_, digits: string) => {
      found.push(digits);
      return ' ';
    });
  }
  return { wwids: unique(found).map(wwidOf), rest };
}

/** Systems of different families can share these digits. Four hex digits cannot hold the whole of an ending above 65535. */
export const wwidMayBelongToSystem = ({ serialEnding }: HitachiWwid, { id }: Pick<StorageSystem, 'id'>): boolean =>
  Number(id.slice(-SERIAL_DECIMALS)) % SERIAL_VALUES === Number(serialEnding);
