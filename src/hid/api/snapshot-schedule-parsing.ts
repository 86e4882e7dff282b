import { WEEKDAYS } from '../../text/times.ts';

export const SCHEDULE_UNITS = ['HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY'] as const;
const LONGEST_INTERVAL_IN_HOURS = 23;

/** When a successor takes snapshots. What does not apply to the unit is null. */
export interface ReplicationSchedule {
  recurringUnit: (typeof SCHEDULE_UNITS)[number];
  recurringUnitInterval: number | null;
  hour: number | null;
  minute: number;
  dayOfWeek: string[] | null;
  dayOfMonth: number | null;
}

export const SCHEDULE_EXAMPLES = '"daily 02:00", "every 4h", "hourly :15", "weekly mon,thu 02:00" or "monthly 1 02:00"';

/** A day of the week as a schedule has it: MON for monday. */
export const weekdayCode = (day: string): string => day.slice(0, 3).toUpperCase();

/** A schedule can end in UTC, to say that it is not in the writer's own zone. */
export const isMarkedAsUtc = (typed: string): boolean => UTC_MARK.test(typed);

const UTC_MARK = /\sutc\s*$/i;
const NOT_SET = { recurringUnitInterval: null, hour: null, dayOfWeek: null, dayOfMonth: null };

function hourly(words: string): ReplicationSchedule | undefined {
  const found = /^(?:hourly|every (?:(\d+) ?)?(?:h|hrs?|hours?))(?: :([0-5]\d))?$/.exec(words);
  const [, hours = '1', minute = '0'] = found ?? [];
  if (!found || Number(hours) < 1 || Number(hours) > LONGEST_INTERVAL_IN_HOURS) return undefined;
  return { ...NOT_SET, recurringUnit: 'HOURLY', recurringUnitInterval: Number(hours), minute: Number(minute) };
}

/** Splits off the time of day that ends a schedule. A bare number is not one: it could be a day of the month. */
function withTimeOfDay(words: string): { days: string; hour: number; minute: number } | undefined {
  const [, days, hours, minutes, half] = /^(.+) (\d{1,2})(?::([0-5]\d))? ?(am|pm)?$/.exec(words) ?? [];
  const typed = Number(hours);
  if (days === undefined || (!minutes && !half) || (half ? typed < 1 || typed > 12 : typed > 23)) return undefined;
  return { days, hour: half ? (typed % 12) + (half === 'pm' ? 12 : 0) : typed, minute: Number(minutes ?? 0) };
}

function daysOfWeekIn(words: string): string[] | undefined {
  if (/^weekdays?$/.test(words)) return daysOfWeekIn(WEEKDAYS.slice(1, 6).join(' '));
  const named = words.split(' ').map((word) => WEEKDAYS.find((day) => word.length >= 3 && `${day}s`.startsWith(word)));
  if (named.includes(undefined)) return undefined;
  return WEEKDAYS.filter((day) => named.includes(day)).map(weekdayCode);
}

/** Reads a schedule written in words, or gives undefined if it is none of the forms. */
export function parseSchedule(typed: string): ReplicationSchedule | undefined {
  const words = typed
    .replace(UTC_MARK, '')
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((word) => !['', 'at', 'on', 'the', 'and'].includes(word))
    .join(' ');
  const timed = withTimeOfDay(words);
  if (!timed) return hourly(words);
  const { days, ...time } = timed;
  if (/^(daily|nightly|every (day|night))$/.test(days)) return { ...NOT_SET, ...time, recurringUnit: 'DAILY' };

  const dayOfMonth = Number(/^(?:monthly|every month) (?:day )?(\d{1,2})(?:st|nd|rd|th)?$/.exec(days)?.[1]);
  if (dayOfMonth >= 1 && dayOfMonth <= 31) return { ...NOT_SET, ...time, recurringUnit: 'MONTHLY', dayOfMonth };
  const dayOfWeek = daysOfWeekIn(days.replace(/^(weekly|every week|every) /, ''));
  return dayOfWeek && { ...NOT_SET, ...time, recurringUnit: 'WEEKLY', dayOfWeek };
}
