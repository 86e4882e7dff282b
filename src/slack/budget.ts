import type { Clock } from '../basics/clock.ts';

/** A token bucket: `burst` calls at once, and then one every `interval` milliseconds. */
export class Budget {
  readonly #clock: Clock;
  readonly #burst: number;
  readonly #interval: number;
  /** When the bucket will be full again. */
  #fullAt = 0;

  constructor(clock: Clock, burst: number, interval: number) {
    this.#clock = clock;
    this.#burst = burst;
    this.#interval = interval;
  }

  /** How long until a call can be made that leaves `spare` more for others. */
  wait(spare = 0): number {
    return Math.max(0, this.#fullAt - (this.#burst - 1 - spare) * this.#interval - this.#clock.now());
  }

  spend(): void {
    this.#fullAt = Math.max(this.#fullAt, this.#clock.now()) + this.#interval;
  }

  /** Spends a call if one is to be had now. */
  trySpend(): boolean {
    if (this.wait() > 0) return false;
    this.spend();
    return true;
  }

  /** Empties the bucket for a time, as Slack asks with Retry-After. */
  pause(ms: number): void {
    this.#fullAt = Math.max(this.#fullAt, this.#clock.now() + ms + (this.#burst - 1) * this.#interval);
  }
}
