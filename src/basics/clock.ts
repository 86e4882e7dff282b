import { setTimeout as sleep } from 'node:timers/promises';

/** Time as the bot sees it. Tests supply their own, so that four hours pass in a millisecond. */
export interface Clock {
  /** Milliseconds since the epoch. */
  now(): number;
  /** Runs `task` once, later. The returned function cancels it. */
  after(ms: number, task: () => Promise<void>): () => void;
  sleep(ms: number): Promise<void>;
}

export const systemClock: Clock = {
  now: Date.now,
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
