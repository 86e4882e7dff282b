import { Cron } from 'croner';
import { z } from 'zod';
import { HOUR, MINUTE } from '../runtime/clock.ts';
import { Refusal } from '../text/refusal.ts';
import { formatTimeInZone, parseTimeOfDay, WEEKDAYS } from '../text/times.ts';
import { capitalised, quoteAndTruncate } from '../text/words.ts';

export const timetableSchema = z.object({ cron: z.string(), words: z.string(), timeZone: z.string() });
export type ReportTimetable = z.infer<typeof timetableSchema>;

/** Each as cron's last three fields, and in words. */
const DAYS: [RegExp, string, string][] = [
  [/^(daily|day|at|)$/, '* * *', 'every day'],
  [/^weekdays?$/, '* * 1-5', 'every weekday'],
  [/^(weekly|week)$/, '* * 1', 'every Monday'],
  [/^(monthly|month)$/, '1 * *', 'on the first of each month'],
  ...WEEKDAYS.map((day, index): [RegExp, string, string] => [
    new RegExp(`^(${day.slice(0, 3)}|${day}s?)$`),
    `* * ${index}`,
    `every ${capitalised(day)}`,
  ]),
];

/** Reads "monday 09:00", "every weekday at 8am", "daily 17:30" or "monthly 09:00". */
export function parseTimetable(typed: string): Omit<ReportTimetable, 'timeZone'> {
  const [, days = '', clock = '09:00'] = /^(?:every +|weekly +(?:on +)?(?=[a-z]{3}))?([a-z]*) *(?:at +)?(\d.*)?$/.exec(
    typed.toLowerCase(),
  ) ?? ['', '?'];
  const [, pattern, words] = DAYS.find(([spelling]) => spelling.test(days)) ?? [];
  const sinceMidnight = parseTimeOfDay(clock);
  if (pattern === undefined || sinceMidnight === undefined) {
    throw new Refusal(
      `${quoteAndTruncate(typed)} is not a timetable. Write it like monday 09:00, weekdays 8am, daily 17:30 or monthly 09:00.`,
    );
  }
  const [hour, minute] = [Math.floor(sinceMidnight / HOUR), Math.floor((sinceMidnight % HOUR) / MINUTE)];
  return {
    cron: `${minute} ${hour} ${pattern}`,
    words: `${words} at ${new Date(sinceMidnight).toISOString().slice(11, 16)}`,
  };
}

/** The first time due after `now`. When the clocks go back an hour comes twice, so the day of the last run is skipped. */
export function nextReportTime({ cron, timeZone }: ReportTimetable, now: number, lastRun?: number): number {
  const dateOf = (at: number): string => formatTimeInZone(at, timeZone).slice(0, 10);
  const runs = new Cron(cron, { timezone: timeZone }).nextRuns(4, new Date(now)).map(Number);
  return runs.find((at) => at > now && (lastRun === undefined || dateOf(at) !== dateOf(lastRun))) ?? Infinity;
}

export const describeTimetable = ({ words, timeZone }: ReportTimetable): string => `${words} (${timeZone})`;
