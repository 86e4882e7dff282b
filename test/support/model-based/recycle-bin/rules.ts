// When a retired volume may be deleted, written without any of the bot's code.
import type { Volume } from '../../../../src/sandbox/hid/state/estate.ts';
import type { Message } from '../../../../src/sandbox/slack/stand-in.ts';
import type { Outage } from './script.ts';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The bot looks at retired volumes every 15 minutes. */
const SEEN_WITHIN = 16 * MINUTE;
/** How much of the last hour an outage may take: the bot cannot know to the second when one began or ended. */
const OUTAGE_OVERLOOKED = 5 * MINUTE;
/** A delete that is sent later than this after the time that was announced is late. */
const LATE_AFTER = 15 * MINUTE;
/** The time between deciding on a notice and posting it. */
const POSTING_TAKES = MINUTE;

export interface Span {
  from: number;
  to: number;
}

export interface Trouble extends Span {
  kind: Outage | 'freeze';
}

export interface Retirement {
  card: Message;
  agreedAt: number;
  wait: number;
  /** When Slack took each message that offers to recover its volumes. */
  notices: number[];
}

export interface Retired {
  retirement: Retirement;
  /** The simulator's own record, which console edits alter. */
  volume: Volume;
  asDetached: Volume;
  attachments: Span[];
  /** Whatever was done to it at the console, even if HID cannot show it. */
  edits: string[];
  attemptsToSave: string[];
}

export const noticePeriodOf = ({ wait }: Retirement) => Math.min(wait, DAY);

export const isLeftAlone = ({ edits, attemptsToSave }: Retired) => edits.length + attemptsToSave.length === 0;

/** The parts of a span that none of the troubles of these kinds covers. */
function clearOf(kinds: Trouble['kind'][], span: Span, troubles: Trouble[]): Span[] {
  const clear: Span[] = [];
  let { from } = span;
  for (const trouble of troubles.filter(({ kind }) => kinds.includes(kind)).sort((a, b) => a.from - b.from)) {
    clear.push({ from, to: Math.min(trouble.from, span.to) });
    from = Math.max(from, trouble.to);
  }
  return [...clear, { from, to: span.to }].filter((part) => part.to > part.from);
}

const lengthOf = ({ from, to }: Span) => to - from;

/** Every rule that a delete of this volume at this moment breaks. */
export function rulesBrokenByDelete(retired: Retired, now: number, troubles: Trouble[]): string[] {
  const { retirement, volume, asDetached, attachments, attemptsToSave } = retired;
  const watched = attachments.flatMap((span) =>
    clearOf(['HID down', 'array inaccessible', 'bot down'], span, troubles),
  );
  const stoppable = clearOf(['Slack down', 'bot down'], { from: now - HOUR, to: now }, troubles);
  const deadline = retirement.agreedAt + retirement.wait;
  const isLate = now > deadline + LATE_AFTER;
  const isAsAnnounced = retirement.notices
    .map((at) => at + noticePeriodOf(retirement))
    .some((announced) => now >= announced - POSTING_TAKES && now <= announced + LATE_AFTER);
  const broken = {
    'deleted though its used space had moved': volume.used !== asDetached.used,
    'deleted though it was attached long enough to be seen': watched.some((span) => lengthOf(span) >= SEEN_WITHIN),
    'deleted though it was renamed, resized or moved': (['label', 'size', 'poolId'] as const).some(
      (key) => volume[key] !== asDetached[key],
    ),
    'deleted though someone tried to save it': attemptsToSave.length > 0,
    'deleted in a freeze': troubles.some(({ kind, from, to }) => kind === 'freeze' && from <= now && now < to),
    'deleted before its wait was over': now < deadline,
    'deleted without due notice in Slack': !isAsAnnounced && !isLate,
    'deleted late, without fresh notice': !isAsAnnounced && isLate,
    'deleted after a last hour in which it could not be stopped':
      stoppable.reduce((sum, span) => sum + lengthOf(span), 0) < HOUR - OUTAGE_OVERLOOKED,
  };
  return Object.entries(broken).flatMap(([rule, isBroken]) => (isBroken ? [rule] : []));
}
