import { tzOffset } from '@date-fns/tz';
import {
  isMarkedAsUtc,
  parseSchedule,
  type ReplicationSchedule,
  SCHEDULE_EXAMPLES,
  weekdayCode,
} from '../../../hid/api/snapshot-schedule-parsing.ts';
import { DAY } from '../../../runtime/clock.ts';
import { Refusal } from '../../../text/refusal.ts';
import { WEEKDAYS } from '../../../text/times.ts';
import { capitalised, countWithNoun, joinAsShortList, quoteAndTruncate } from '../../../text/words.ts';

// A successor keeps a snapshot schedule in UTC, and people write one in their own zone.

const MINUTES_IN_DAY = 24 * 60;
const DAYS_IN_EVERY_MONTH = 28;

/** Whose clock a schedule is read by and shown in, and when. */
export interface ZoneAtTime {
  timeZone: string;
  now: number;
}

const minutesAheadOfUtc = ({ timeZone, now }: ZoneAtTime): number => tzOffset(timeZone, new Date(now));
const twoDigits = (part: number | null): string => String(part).padStart(2, '0');
const modulo = (value: number, by: number): number => ((value % by) + by) % by;
const weekdaysOf = ({ dayOfWeek }: ReplicationSchedule): string[] =>
  WEEKDAYS.filter((day) => dayOfWeek?.includes(weekdayCode(day)));

/** The same instants on a clock that is `minutes` ahead. Undefined if they fall on no one day of the month there. */
function shifted(schedule: ReplicationSchedule, minutes: number): ReplicationSchedule | undefined {
  const { hour, minute, dayOfWeek, dayOfMonth } = schedule;
  const time = (hour ?? 0) * 60 + minute + minutes;
  if (hour === null) return { ...schedule, minute: modulo(time, 60) };
  const days = Math.floor(time / MINUTES_IN_DAY);
  const crossesMonths =
    dayOfMonth !== null &&
    days !== 0 &&
    [dayOfMonth, dayOfMonth + days].some((day) => day < 1 || day > DAYS_IN_EVERY_MONTH);
  if (crossesMonths) return undefined;
  const codes = WEEKDAYS.map(weekdayCode);
  return {
    ...schedule,
    hour: Math.floor(modulo(time, MINUTES_IN_DAY) / 60),
    minute: modulo(time, 60),
    dayOfWeek: dayOfWeek && codes.filter((_, index) => dayOfWeek.includes(codes[modulo(index - days, 7)] ?? '')),
    dayOfMonth: dayOfMonth === null ? null : dayOfMonth + days,
  };
}

/** Words that are read back as this schedule in any zone. */
function asTypedInUtc(schedule: ReplicationSchedule): string {
  const time = `${twoDigits(schedule.hour)}:${twoDigits(schedule.minute)}`;
  const words = {
    HOURLY: `every ${schedule.recurringUnitInterval}h :${twoDigits(schedule.minute)}`,
    DAILY: `daily ${time}`,
    WEEKLY: `weekly ${schedule.dayOfWeek?.join().toLowerCase()} ${time}`,
    MONTHLY: `monthly ${schedule.dayOfMonth} ${time}`,
  };
  return `${words[schedule.recurringUnit]} UTC`;
}

function inWords(schedule: ReplicationSchedule): string {
  const { recurringUnit, recurringUnitInterval: hours, hour, minute, dayOfMonth } = schedule;
  if (recurringUnit === 'HOURLY')
    return `every ${hours === null || hours === 1 ? 'hour' : countWithNoun(hours, 'hour')} at :${twoDigits(minute)}`;
  const days = {
    DAILY: 'every day',
    WEEKLY: `every ${joinAsShortList(weekdaysOf(schedule).map(capitalised))}`,
    MONTHLY: `on day ${dayOfMonth} of each month`,
  };
  return `${days[recurringUnit]} at ${twoDigits(hour)}:${twoDigits(minute)}`;
}

/** A schedule in UTC, as a plan gives it: by the person's own clock too, where that differs. */
export function describeSchedule(inUtc: ReplicationSchedule, zone: ZoneAtTime): string {
  const offset = minutesAheadOfUtc(zone);
  const local = shifted(inUtc, offset);
  const utc = `${inWords(inUtc)} UTC`;
  const both =
    local && inWords(local) !== inWords(inUtc) ? `${inWords(local)} in ${zone.timeZone}, which is ${utc}` : utc;
  const clocksChange = [90, 180, 270].some(
    (days) => minutesAheadOfUtc({ ...zone, now: zone.now + days * DAY }) !== offset,
  );
  return clocksChange && inUtc.hour !== null
    ? `${both} (it keeps to UTC when the clocks change in ${zone.timeZone})`
    : both;
}

/** The schedule in UTC, with the words to store for it. The last check reads those in UTC, and must get them again. */
export function requireScheduleInUtc(
  typed: string,
  zone: ZoneAtTime,
): { schedule: ReplicationSchedule; words: string } {
  const written = parseSchedule(typed);
  if (!written)
    throw new Refusal(
      `${quoteAndTruncate(typed)} is not a schedule that this server can keep. Write ${SCHEDULE_EXAMPLES}. An interval is 1 to 23 hours.`,
      'schedule',
    );
  const offset = isMarkedAsUtc(typed) ? 0 : minutesAheadOfUtc(zone);
  if (offset === 0) return { schedule: written, words: typed };
  const schedule = shifted(written, -offset);
  if (schedule) return { schedule, words: asTypedInUtc(schedule) };
  throw new Refusal(
    `This server keeps schedules in UTC, where ${quoteAndTruncate(typed)} in ${zone.timeZone} does not fall on the same day of every month. Choose another day or time, or give it in UTC, as in "${asTypedInUtc(written)}".`,
    'schedule',
  );
}
