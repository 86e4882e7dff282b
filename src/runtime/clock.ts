import { setTimeout as sleep } from 'node:timers/promises';

/** Time as the bot sees it. Tests supply their own, so that four hours pass in a millisecond. */
export interface Clock {
  /** Milliseconds since the epoch. It can step either way, as when NTP corrects it. */
  now(): number;
  /** Milliseconds since some moment in this process. It never steps, so waits are measured on it. */
  monotonic(): number;
  /** Runs `task` once, later. The returned function cancels it. */
  after(ms: number, task: () => Promise<void>): () => void;
  sleep(ms: number): Promise<void>;
}

export const systemClock: Clock = {
  now: Date.now,
  monotonic: () => performance.now(),
  after(ms, task) {
    if (ms <= 0) {
      const immediate = setImmediate(() => void task());
      return () => clearImmediate(immediate);
    }
    const timer = setTimeout(() => void task(), ms);
    return () => clearTimeout(timer);
  },
  sleep: (ms) => sleep(ms),
};

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Replicas' clocks may differ by this much. A stored time that lies further ahead was written before a step back. */
export const MAX_CLOCK_SKEW_MS = 5 * SECOND;

export const isInFutureBeyondSkew = (storedAt: number, now: number): boolean => storedAt > now + MAX_CLOCK_SKEW_MS;

/** Whether a wait that began at a stored time is over. One that seems not to have begun yet is not trusted to end. */
export const hasWaitElapsed = (ms: number, since: number, now: number): boolean =>
  now - since >= ms || isInFutureBeyondSkew(since, now);
