import { tzOffset } from '@date-fns/tz';
import { Refusal } from './refusal.ts';
import { joinAsShortList, quoteAndTruncate } from './words.ts';

/** Abbreviations with one meaning among people who run storage: a place that uses each, and its hours from UTC. */
const ABBREVIATIONS = new Map<string, [zone: string, hours?: number]>(
  Object.entries({
    Z: ['UTC'],
    UTC: ['UTC'],
    GMT: ['UTC'],
    WET: ['Europe/Lisbon', 0],
    WEST: ['Europe/Lisbon', 1],
    CET: ['Europe/Berlin', 1],
    CEST: ['Europe/Berlin', 2],
    EET: ['Europe/Helsinki', 2],
    EEST: ['Europe/Helsinki', 3],
    ET: ['America/New_York'],
    EST: ['America/New_York', -5],
    EDT: ['America/New_York', -4],
    CT: ['America/Chicago'],
    MT: ['America/Denver'],
    MDT: ['America/Denver', -6],
    PT: ['America/Los_Angeles'],
    PDT: ['America/Los_Angeles', -7],
    SGT: ['Asia/Singapore'],
    HKT: ['Asia/Hong_Kong'],
    JST: ['Asia/Tokyo'],
    KST: ['Asia/Seoul'],
    AWST: ['Australia/Perth'],
    AEST: ['Australia/Sydney', 10],
    AEDT: ['Australia/Sydney', 11],
    NZST: ['Pacific/Auckland', 12],
    NZDT: ['Pacific/Auckland', 13],
  }),
);

const WITH_SEVERAL_MEANINGS = new Map(
  Object.entries({
    AST: ['America/Halifax', 'Asia/Riyadh'],
    BST: ['Europe/London', 'Asia/Dhaka'],
    CDT: ['America/Chicago', 'America/Havana'],
    CST: ['America/Chicago', 'Asia/Shanghai', 'America/Havana'],
    GST: ['Asia/Dubai', 'Atlantic/South_Georgia'],
    IST: ['Asia/Kolkata', 'Asia/Jerusalem', 'Europe/Dublin'],
    MST: ['America/Denver', 'America/Phoenix', 'Asia/Kuala_Lumpur'],
    PST: ['America/Los_Angeles', 'Asia/Manila'],
  }),
);

export const ZONE_ABBREVIATIONS = [...ABBREVIATIONS.keys(), ...WITH_SEVERAL_MEANINGS.keys()];

/** Reads a name such as Europe/Berlin, or an abbreviation with one meaning. Intl alone would take BST for Bangladesh. */
export function parseTimeZone(typed: string): string {
  const name = typed.toUpperCase();
  const meanings = WITH_SEVERAL_MEANINGS.get(name);
  if (meanings)
    throw new Refusal(`${name} has several meanings. Write ${joinAsShortList(meanings, 'or')} in its place.`);
  const zone = ABBREVIATIONS.get(name)?.[0] ?? (name.length > 4 ? canonicalZone(typed) : undefined);
  if (zone) return zone;
  throw new Refusal(`${quoteAndTruncate(typed)} is not a time zone. Write it like Europe/Berlin or UTC.`);
}

function canonicalZone(timeZone: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

/** People write CET all year round, and in summer that could mean either of two hours. */
export function requireAbbreviationInSeason(typed: string, at: number): void {
  const name = typed.toUpperCase();
  const [zone = 'UTC', hours] = ABBREVIATIONS.get(name) ?? [];
  if (hours !== undefined && tzOffset(zone, new Date(at)) !== hours * 60)
    throw new Refusal(
      `${zone} is not on ${name} at that time. Write ${zone}, or UTC${hours < 0 ? '' : '+'}${hours}, in its place.`,
    );
}
