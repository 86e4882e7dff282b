import { TZDate, tzOffset } from '@date-fns/tz';
import { addDays } from 'date-fns/addDays';
import { formatDistanceStrict } from 'date-fns/formatDistanceStrict';
import { lightFormat } from 'date-fns/lightFormat';
import { DAY, HOUR, MINUTE, SECOND } from '../runtime/clock.ts';
import { Refusal } from './refusal.ts';
import { parseTimeZone, requireAbbreviationInSeason, ZONE_ABBREVIATIONS } from './time-zones.ts';
import { quoteAndTruncate } from './words.ts';

export const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const NAMED_DAYS = new Map(Object.entries({ yesterday: -1, today: 0, tomorrow: 1 }));
const [DAWN, EVENING] = [6 * HOUR, 17 * HOUR];

const MOMENT = new RegExp(
  String.raw`^(?:(?<date>\d{4}-\d\d-\d\d)|(?<day>[a-z]+))?(?:[ t,]+|^)?(?:at )?(?<clock>\d{1,2}(?::\d\d){1,2}(?:\.\d+)?(?: ?[ap]m)?|\d{1,2} ?[ap]m)?(?: ?(?:utc|gmt)?(?<offset>[+-](?:(?:0\d|1[0-4]):?[0-5]\d|(?<=(?:utc|gmt).)(?:0?\d|1[0-4])(?::[0-5]\d)?))|(?: |(?<=\d)(?=z$|utc$))(?<zone>${ZONE_ABBREVIATIONS.join('|').toLowerCase()}|[a-z]+/[\w/+-]+))?$`,
);

export interface TimeContext {
  now: number;
  timeZone: string;
  /** Which way "22:00", "friday" and "2h" point. */
  looking: 'ahead' | 'back';
}

/** The wall-clock time in a zone, as in "2026-12-24 22:00". */
export const formatTimeInZone = (at: number, timeZone: string): string =>
  lightFormat(new TZDate(at, timeZone), 'yyyy-MM-dd HH:mm');

/** Reads "22:00" or "10pm" as the time since midnight. */
export function parseTimeOfDay(typed: string): number | undefined {
  const [, hour, minute = '0', second = '0', half] =
    /^(\d{1,2})(?::(\d\d))?(?::(\d\d(?:\.\d+)?))? ?([ap]m)?$/i.exec(typed) ?? [];
  const inRange = half ? Number(hour) >= 1 && Number(hour) <= 12 : Number(hour) <= 23;
  if (!inRange || Number(minute) > 59 || Number(second) >= 60) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  return Math.round((hours * 3600 + Number(minute) * 60 + Number(second)) * 1000);
}

/** Reads a time as a person writes it, in their own zone. Dates such as 01/02, which read two ways, are refused. */
export function parseTypedTime(typed: string, viewpoint: TimeContext): number {
  const { now, looking } = viewpoint;
  const sign = looking === 'ahead' ? 1 : -1;
  const words = typed.trim().toLowerCase().replace(/\s+/g, ' ');
  const duration = parseDuration(words.replace(looking === 'ahead' ? /^(in |\+)/ : / ago$/, ''));
  if (duration !== undefined) return now + sign * duration;

  const { date, day, clock, offset, zone } = MOMENT.exec(words.replace(/^at /, ''))?.groups ?? {};
  const timeZone = offset ? withHoursAndMinutes(offset) : zone ? parseTimeZone(zone) : viewpoint.timeZone;
  const sinceMidnight = clock ? parseTimeOfDay(clock) : date || day ? 0 : undefined;
  // "tonight 2am" is the next 02:00. "tonight" alone and "tonight 10:00" name no time for certain.
  const night = day === 'tonight' && clock && sinceMidnight !== undefined;
  const meant = night && sinceMidnight < DAWN ? undefined : night && sinceMidnight >= EVENING ? 'today' : day;
  const days = date ? [date] : candidateDays(meant, new TZDate(now, timeZone), sign);
  const walls = days.filter(isRealDate).map((each) => Date.parse(`${each}T00:00Z`) + (sinceMidnight ?? Number.NaN));
  const wallNow = now + tzOffset(timeZone, new Date(now)) * MINUTE;
  const wall = walls.find((each) => sign * (each - wallNow) > 0) ?? walls[0];
  if (wall === undefined || Number.isNaN(wall + wallNow)) {
    const examples = looking === 'ahead' ? '22:00, tomorrow 02:30, sat 10pm' : 'yesterday, monday 09:00';
    throw new Refusal(`${quoteAndTruncate(typed)} is not a time. Write it like ${examples}, 2026-12-24 22:00 or 2h.`);
  }
  const instant = instantOf(wall, timeZone, typed);
  if (zone) requireAbbreviationInSeason(zone, instant);
  return instant;
}

/** +2 and +0200 as +02:00. */
const withHoursAndMinutes = (offset: string): string =>
  offset.replace(
    /^([+-])(\d\d?)(?::?(\d\d))?$/,
    (_, sign, hours, minutes = '00') => `${sign}${hours.padStart(2, '0')}:${minutes}`,
  );

/** The dates that a day's name, or the lack of one, may mean, nearest first. */
function candidateDays(day: string | undefined, today: TZDate, sign: number): string[] {
  const named = day === undefined ? undefined : NAMED_DAYS.get(day);
  const weekday = WEEKDAYS.findIndex((name) => day !== undefined && day.length >= 3 && name.startsWith(day));
  const offsets = named !== undefined ? [named] : [0, 1, 2, 3, 4, 5, 6, 7].map((offset) => offset * sign);
  return offsets
    .map((offset) => addDays(today, offset))
    .filter((date) => day === undefined || named !== undefined || date.getDay() === weekday)
    .map((date) => lightFormat(date, 'yyyy-MM-dd'));
}

const isRealDate = (date: string): boolean => new Date(`${date}T00:00Z`).toJSON()?.startsWith(date) ?? false;

/** When the clocks change, a wall-clock time can happen twice or not at all. Neither is guessed at. */
function instantOf(wall: number, timeZone: string, typed: string): number {
  const offsetAt = (at: number): number => tzOffset(timeZone, new Date(at)) * MINUTE;
  const offsets = new Set([offsetAt(wall - DAY), offsetAt(wall + DAY)]);
  const [instant, another] = [...offsets].map((offset) => wall - offset).filter((at) => at + offsetAt(at) === wall);
  if (instant !== undefined && another === undefined) return instant;
  const fate = instant === undefined ? 'does not happen' : 'happens twice';
  throw new Refusal(
    `${quoteAndTruncate(typed)} ${fate} in ${timeZone}, as the clocks change. Choose another time, or give it in UTC.`,
  );
}

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
const AMOUNT =
  /(\d{1,6}|\d{1,3}\.\d\d?|an?(?= )) ?(s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:(?:ou)?rs?)?|d(?:ays?)?|w(?:eeks?)?)(?![a-z]) ?(?:and )?/gy;

/** Reads "15m", "2 hours", "1h30m" or "a week" as milliseconds. */
export function parseDuration(typed: string): number | undefined {
  const words = typed.trim().toLowerCase().replace(/\s+/g, ' ');
  const amounts = [...words.matchAll(AMOUNT)];
  if (amounts.length === 0 || amounts.map(([found]) => found).join('') !== words) return undefined;
  const lengths = amounts.map(
    ([, figure = '', unit = '']) => (figure.startsWith('a') ? 1 : Number(figure)) * (UNITS[unit.charAt(0)] ?? 0),
  );
  return Math.round(lengths.reduce((sum, each) => sum + each));
}

export const formatDuration = (ms: number): string => formatDistanceStrict(Math.max(0, ms), 0);
