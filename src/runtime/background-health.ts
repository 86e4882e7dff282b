import { type Clock, MINUTE } from './clock.ts';

/** One failure is put right by the next try. Work keeps failing when it has failed this often, and for this long. */
const KEEPS_FAILING = { times: 3, lasting: MINUTE };
/** A task that has stopped being tried, as for a change that was withdrawn, is no longer failing. */
const FORGET_AFTER = 5 * MINUTE;

export interface OutcomeReporter {
  worked(): void;
  failed(): void;
}

/** Which of this process's background work keeps failing. */
export class BackgroundHealth {
  readonly #clock: Pick<Clock, 'monotonic'>;
  readonly #names = new Set<string>();
  readonly #failures = new Map<string, { name: string; times: number; firstAt: number; lastAt: number }>();

  constructor(clock: Pick<Clock, 'monotonic'>) {
    this.#clock = clock;
  }

  /** `name` says what the work is, as in "polling alerts". `task` tells apart things that it does side by side. */
  reporterFor(name: string, task = ''): OutcomeReporter {
    const key = `${name} ${task}`;
    this.#names.add(name);
    return {
      worked: () => void this.#failures.delete(key),
      failed: () => {
        const lastAt = this.#clock.monotonic();
        const { times = 0, firstAt = lastAt } = this.#failures.get(key) ?? {};
        this.#failures.set(key, { name, times: times + 1, firstAt, lastAt });
      },
    };
  }

  get names(): string[] {
    return [...this.#names];
  }

  failing(): string[] {
    const failing = new Set<string>();
    for (const [key, { name, times, firstAt, lastAt }] of this.#failures) {
      if (this.#clock.monotonic() - lastAt >= FORGET_AFTER) this.#failures.delete(key);
      else if (times >= KEEPS_FAILING.times && lastAt - firstAt >= KEEPS_FAILING.lasting) failing.add(name);
    }
    return [...failing];
  }
}
