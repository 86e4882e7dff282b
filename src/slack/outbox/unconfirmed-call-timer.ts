import type { Clock } from '../../runtime/clock.ts';
import type { QueuedMessage } from './queued-messages.ts';

/** How long ago each call of unknown fate was begun, on the monotonic clock. */
export class UnconfirmedCallTimer {
  readonly #clock: Clock;
  readonly #begun = new Map<string, number>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Notes that a call begins, and gives the time to store as the message's `doubted_at`. */
  begin({ seq }: QueuedMessage): number {
    const now = this.#clock.now();
    this.#begun.set(`${seq} ${now}`, this.#clock.monotonic());
    return now;
  }

  /** Another process's call has only its stored time. One that lies ahead counts from when it is first seen. */
  of({ seq, doubted_at }: QueuedMessage): number {
    if (doubted_at === null) return Infinity;
    const [key, monotonic] = [`${seq} ${doubted_at}`, this.#clock.monotonic()];
    const begun = this.#begun.get(key) ?? monotonic - Math.max(0, this.#clock.now() - doubted_at);
    this.#begun.set(key, begun);
    return monotonic - begun;
  }

  keepOnly(waiting: QueuedMessage[]): void {
    const wanted = new Set(waiting.map(({ seq }) => seq));
    for (const key of this.#begun.keys()) if (!wanted.has(Number.parseInt(key, 10))) this.#begun.delete(key);
  }
}
