import type { Logger } from 'pino';
import type { OutcomeReporter } from './background-health.ts';
import { type Clock, SECOND } from './clock.ts';

const PAUSE_AFTER_ERROR = 5 * SECOND;

/** Background work that never overlaps itself. Each pass returns how long to wait before the next. */
export class BackgroundLoop {
  readonly #clock: Clock;
  readonly #log: Logger;
  readonly #pass: () => Promise<number>;
  readonly #report: OutcomeReporter | undefined;
  #started = false;
  #woken = false;
  #running: Promise<void> | undefined;
  #cancel: (() => void) | undefined;

  constructor(clock: Clock, log: Logger, pass: () => Promise<number>, report?: OutcomeReporter) {
    this.#report = report;
    this.#clock = clock;
    this.#log = log;
    this.#pass = pass;
  }

  start(): void {
    this.#started = true;
    this.wake();
  }

  /** Runs a pass now, or as soon as the current one ends. */
  wake(): void {
    if (this.#running !== undefined) this.#woken = true;
    else this.#schedule(0);
  }

  async stop(): Promise<void> {
    this.#started = false;
    this.#cancel?.();
    await this.#running;
  }

  #schedule(ms: number): void {
    this.#cancel?.();
    if (!this.#started) return;
    this.#cancel = this.#clock.after(ms, () => {
      this.#running = this.#run();
      return this.#running;
    });
  }

  async #run(): Promise<void> {
    this.#woken = false;
    const pause = await Promise.resolve()
      .then(this.#pass)
      .then(
        (wanted) => {
          this.#report?.worked();
          return wanted;
        },
        (error: unknown) => {
          if (error instanceof LeaseLost) return PAUSE_AFTER_ERROR;
          this.#log.error({ err: error }, 'Background work failed and will be tried again');
          this.#report?.failed();
          return PAUSE_AFTER_ERROR;
        },
      );
    this.#running = undefined;
    this.#schedule(this.#woken ? 0 : pause);
  }
}

/** Thrown to background work when another process has taken it over. It is no fault, and the work just ends. */
export class LeaseLost extends Error {
  constructor() {
    super('Another process has taken over the background work.');
  }
}
