import { DAY } from '../../runtime/clock.ts';
import { Refusal } from '../../text/refusal.ts';
import { richText, timeInReadersZone } from '../../text/rich-text.ts';
import { formatDuration, parseDuration, parseTypedTime } from '../../text/times.ts';
import { type FieldWording, wordField } from './basic.ts';
import type { Field } from './field.ts';

const MOST_DAYS_AHEAD = 90;

/** A time in the person's own zone. A plan is bound to the instant, so "2h" does not move on while it waits. */
export function timeField(wording: FieldWording, looking: 'ahead' | 'back'): Field<number> {
  return {
    ...wordField(wording, 'time', Number),
    takes: 'phrase',
    read(words, { clock, timeZone }) {
      const now = clock.now();
      const at = parseTypedTime(words.join(' '), { now, timeZone, looking });
      if (looking === 'ahead' && at <= now) throw new Refusal(richText`${timeInReadersZone(at)} has passed.`);
      if (at > now + MOST_DAYS_AHEAD * DAY) throw new Refusal(`It can be at most ${MOST_DAYS_AHEAD} days ahead.`);
      return at;
    },
    chosen: (at) => [{ value: new Date(at).toISOString(), label: '' }],
  };
}

export function durationField(wording: FieldWording, least: number, most: number): Field<number> {
  return wordField(wording, 'duration', (typed) => {
    const ms = parseDuration(typed) ?? Number.NaN;
    if (ms >= least && ms <= most) return ms;
    throw new Refusal(
      `It must be from ${formatDuration(least)} to ${formatDuration(most)}, written like 15m, 4h or 1d.`,
    );
  });
}
