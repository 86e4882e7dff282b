import type { Logger } from 'pino';
import type { OutcomeReporter } from './background-health.ts';
import type { Clock } from './clock.ts';
import { LeaseLost } from './loop.ts';

interface TaskObservers {
  onDone?(): void;
  report?(key: string): OutcomeReporter;
}

/** Work that runs side by side, at most one task for each key, and that shutdown waits for. */
export class OneTaskPerKey {
  readonly #clock: Clock;
  readonly #log: Logger;
  readonly #observers: TaskObservers;
  readonly #running = new Map<string, Promise<void>>();

  constructor(clock: Clock, log: Logger, observers: TaskObservers = {}) {
    this.#clock = clock;
    this.#log = log;
    this.#observers = observers;
  }

  keys(): string[] {
    return [...this.#running.keys()];
  }

  start(key: string, task: () => Promise<void>): void {
    if (this.#running.has(key)) return;
    const finished = new Promise<void>((resolve) => {
      this.#clock.after(0, async () => {
        const report = this.#observers.report?.(key);
        await task().then(report?.worked, (error: unknown) => {
          if (error instanceof LeaseLost) return;
          this.#log.error({ err: error, task: key }, 'A task failed');
          report?.failed();
        });
        this.#running.delete(key);
        this.#observers.onDone?.();
        resolve();
      });
    });
    this.#running.set(key, finished);
  }

  async finish(): Promise<void> {
    await Promise.all(this.#running.values());
  }
}

export const TIMEOUT_SENTINEL = Symbol('late');

/** The work's result, or TIMEOUT_SENTINEL when it takes longer than `ms`. The work itself goes on. */
export async function withTimeout<T>(clock: Clock, ms: number, work: Promise<T>): Promise<T | typeof TIMEOUT_SENTINEL> {
  let cancel = (): void => {};
  const deadline = new Promise<typeof TIMEOUT_SENTINEL>((resolve) => {
    cancel = clock.after(ms, async () => resolve(TIMEOUT_SENTINEL));
  });
  return Promise.race([work, deadline]).finally(cancel);
}

/**
 * The work's result. While it lasts, `report` runs after each of the pauses, of which there may be no end. A report is
 * never still under way when this returns, and one that fails is passed over.
 */
export async function reportWhileWaiting<T>(
  clock: Clock,
  work: Promise<T>,
  pauseBefore: (reportsMade: number) => number | undefined,
  report: (isOver: () => boolean) => Promise<void>,
): Promise<T> {
  let over = false;
  let cancel = (): void => {};
  let reporting: Promise<void> | undefined;
  const schedule = (reportsMade: number): void => {
    const pause = pauseBefore(reportsMade);
    if (over || pause === undefined) return;
    cancel = clock.after(pause, async () => {
      reporting = report(() => over).catch(() => {});
      await reporting;
      schedule(reportsMade + 1);
    });
  };
  schedule(0);
  try {
    return await work;
  } finally {
    over = true;
    cancel();
    await reporting;
  }
}
