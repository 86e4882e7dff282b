import type { Clock } from '../../src/runtime/clock.ts';

/** A clock that stands still until a test moves it, and that knows when the work it has started is done. */
export class TestClock implements Clock {
  #time = Date.parse('2026-03-02T09:00:00Z');
  #timers = new Set<{ at: number; task: () => Promise<void> }>();
  #running = new Set<Promise<void>>();

  #stepped = 0;

  now = () => this.#time + this.#stepped;
  monotonic = () => this.#time;

  /** Steps the bot's wall clock, as NTP or an operator would. Timers, HID and Slack notice nothing. */
  step(ms: number) {
    this.#stepped += ms;
  }

  /** Pauses between retries take no time at all. */
  sleep = async () => {};

  after(ms: number, task: () => Promise<void>) {
    const timer = { at: this.#time + ms, task };
    this.#timers.add(timer);
    if (ms <= 0) this.#run(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Resolves when nothing is left to do at this instant. */
  async settle() {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  /** Lets time pass, running each timer at its own moment and to its end. */
  async advance(ms: number) {
    const end = this.#time + ms;
    for (;;) {
      await this.settle();
      const next = Math.min(...[...this.#timers].map(({ at }) => at));
      if (next > end) break;
      this.jump(Math.max(0, next - this.#time));
    }
    this.#time = end;
  }

  /** Moves in one step and waits for nothing: for long gaps, and for when a call is being held. */
  jump(ms: number) {
    this.#time += ms;
    for (const timer of this.#timers) if (timer.at <= this.#time) this.#run(timer);
  }

  #run(timer: { at: number; task: () => Promise<void> }) {
    const work = new Promise((resolve) => setImmediate(resolve))
      .then(() => (this.#timers.delete(timer) ? timer.task() : undefined))
      .finally(() => this.#running.delete(work));
    this.#running.add(work);
  }
}
