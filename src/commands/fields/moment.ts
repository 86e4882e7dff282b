import { DAY } from '../../basics/clock.ts';
import { formatDuration, parseDuration } from '../../basics/durations.ts';
import { parseMoment } from '../../basics/moments.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say, time } from '../../basics/text.ts';
import type { Field } from './field.ts';
import { type Wording, word } from './plain.ts';

const MOST_DAYS_AHEAD = 90;

/** A time in the person's own zone. A plan is bound to the instant, so "2h" does not move on while it waits. */
export function moment(wording: Wording, looking: 'ahead' | 'back'): Field<number> {
  return {
    ...word(wording, 'time', Number),
    takes: 'phrase',
    read(words, { clock, timeZone }) {
      const now = clock.now();
      const at = parseMoment(words.join(' '), { now, timeZone, looking });
      if (looking === 'ahead' && at <= now) throw new Refusal(say`${time(at)} has passed.`);
      if (at > now + MOST_DAYS_AHEAD * DAY) throw new Refusal(`It can be at most ${MOST_DAYS_AHEAD} days ahead.`);
      return at;
    },
    chosen: (at) => [{ value: new Date(at).toISOString(), label: '' }],
  };
}

export function duration(wording: Wording, least: number, most: number): Field<number> {
  return word(wording, 'duration', (typed) => {
    const ms = parseDuration(typed) ?? Number.NaN;
    if (ms >= least && ms <= most) return ms;
    throw new Refusal(
      `It must be from ${formatDuration(least)} to ${formatDuration(most)}, written like 15m, 4h or 1d.`,
    );
  });
}
