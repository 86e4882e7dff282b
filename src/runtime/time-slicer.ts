const GRACE_MS = 15;
const MOST_WOKEN_AT_ONCE = 64;
/** Reading the time costs more than a light step does. */
const STEPS_PER_LOOK = 64;
const SORTED_AT_ONCE = 2048;

type Compare<T> = (a: T, b: T) => number;

/**
 * A share of the event loop. All the work that goes through one share runs for one slice between two looks at the
 * sockets, in order of arrival. Awaiting SQLite or a cached answer yields nothing, so every long loop needs this.
 */
export class TimeSlicer {
  readonly #sliceMs: number;
  readonly #waiting: (() => void)[] = [];
  /** How many at the front of the line joined it ahead of the rest. */
  #ahead = 0;
  /** Undefined while nothing is using the share. It is real time, whatever the bot's clock says. */
  #sliceEndsAt: number | undefined;

  /** The last to be woken may overrun the slice, so that a short task does not wait in line again halfway through. */
  #graceEndsAt = 0;

  constructor(sliceMs: number) {
    this.#sliceMs = sliceMs;
  }

  /** Joins the back of the line. Each is woken alone, so a crowd that one answer releases does not run as one block. */
  next(): Promise<void> {
    if (this.#sliceEndsAt === undefined) this.#beginSlice();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** As `next`, for the short last step of a task that has waited in line once already. */
  nextAhead(): Promise<void> {
    if (this.#sliceEndsAt === undefined) this.#beginSlice();
    return new Promise((resolve) => this.#waiting.splice(this.#ahead++, 0, resolve));
  }

  /** Goes straight on, unless the slice is spent. */
  async pauseIfDue(): Promise<void> {
    if (this.#mustPause()) await this.next();
  }

  /** For steps of up to a few microseconds. Longer ones call `pauseIfDue` themselves. */
  async each<T>(items: readonly T[], step: (item: T) => void): Promise<void> {
    let done = 0;
    for (const item of items) {
      if (done++ % STEPS_PER_LOOK === 0 && this.#mustPause()) await this.next();
      step(item);
    }
  }

  async map<T, R>(items: readonly T[], step: (item: T) => R): Promise<R[]> {
    const results: R[] = [];
    await this.each(items, (item) => results.push(step(item)));
    return results;
  }

  async filter<T>(items: readonly T[], wanted: (item: T) => boolean): Promise<T[]> {
    const kept: T[] = [];
    await this.each(items, (item) => wanted(item) && kept.push(item));
    return kept;
  }

  async *batches<T>(items: readonly T[], size: number): AsyncGenerator<T[]> {
    for (let from = 0; from < items.length; from += size) {
      await this.pauseIfDue();
      yield items.slice(from, from + size);
    }
  }

  /** As `toSorted`: equal items keep their order. */
  async sorted<T>(items: readonly T[], compare: Compare<T>): Promise<T[]> {
    await this.pauseIfDue();
    if (items.length <= SORTED_AT_ONCE) return items.toSorted(compare);
    const half = items.length >> 1;
    const left = await this.sorted(items.slice(0, half), compare);
    const right = await this.sorted(items.slice(half), compare);
    let [inLeft, inRight] = [0, 0];
    return this.map(items, () => {
      const fromLeft =
        inRight === right.length || (inLeft < left.length && !(compare(left[inLeft] as T, right[inRight] as T) > 0));
      return (fromLeft ? left[inLeft++] : right[inRight++]) as T;
    });
  }

  #mustPause(): boolean {
    return this.#isSpent() && performance.now() >= this.#graceEndsAt;
  }

  #isSpent(): boolean {
    return performance.now() >= (this.#sliceEndsAt ?? this.#beginSlice());
  }

  #beginSlice(): number {
    setImmediate(() => {
      this.#sliceEndsAt = undefined;
      if (this.#waiting.length > 0) this.#beginSlice();
      this.#wakeOne();
    });
    // Node runs what one immediate has released before it runs the next, so each sees the time that the last one took.
    for (let woken = 1; woken < MOST_WOKEN_AT_ONCE; woken++)
      setImmediate(() => this.#waiting.length > 0 && !this.#isSpent() && this.#wakeOne());
    this.#sliceEndsAt = performance.now() + this.#sliceMs;
    return this.#sliceEndsAt;
  }

  #wakeOne(): void {
    this.#graceEndsAt = performance.now() + GRACE_MS;
    this.#ahead = Math.max(0, this.#ahead - 1);
    this.#waiting.shift()?.();
  }
}

/** For what people ask to see. The slice outweighs the chunks of several long lists that arrive between two of them. */
export const readTimeSlicer = new TimeSlicer(40);

/** For alerts, upkeep and whatever holds a transaction, none of which may wait in line behind reads. */
export const backgroundTimeSlicer = new TimeSlicer(15);
