import type { Logger } from 'pino';
import { systemClock } from './basics/clock.ts';
import { Loop, Superseded } from './basics/loop.ts';
import { messageOf } from './basics/refusal.ts';
import { Lease } from './store/lease.ts';
import type { Store } from './store/store.ts';

const LOOK_EVERY = 200;

export interface Crew {
  /** Finishes what is in flight. */
  stop(): Promise<void>;
}

/** Runs the background work whenever this process holds the lease, and stands by to take it when it does not. */
export class Duty {
  readonly #store: Store;
  readonly #log: Logger;
  readonly #muster: (lease: Lease) => Crew;
  readonly #loop: Loop;
  #relieved = Promise.resolve();
  #shift: { lease: Lease; crew: Crew } | undefined;
  #leaving = false;
  #failing = false;

  constructor(store: Store, log: Logger, muster: (lease: Lease) => Crew) {
    this.#store = store;
    this.#log = log;
    this.#muster = muster;
    // A lease runs out in the database's time, whatever clock the rest of the bot is given.
    this.#loop = new Loop(systemClock, log, () => this.#look().then(() => LOOK_EVERY));
  }

  get isOn(): boolean {
    return this.#shift !== undefined;
  }

  async start(): Promise<void> {
    await this.#look();
    this.#loop.start();
  }

  async stop(): Promise<void> {
    this.#leaving = true;
    // The loop keeps the lease while the last calls finish.
    await this.#shift?.crew.stop();
    await this.#loop.stop();
    await this.#relieved;
    await this.#shift?.lease
      .release()
      .catch((error: unknown) => this.#log.warn(`The lease was left to run out: ${messageOf(error)}`));
  }

  async #look(): Promise<void> {
    try {
      await (this.#shift ? this.#carryOn(this.#shift.lease) : this.#tryToBegin());
      this.#failing = false;
    } catch (error) {
      if (error instanceof Superseded) return this.#standDown();
      if (!this.#failing)
        this.#log.warn(`The database does not answer, and will be tried until it does: ${messageOf(error)}`);
      this.#failing = true;
    }
  }

  async #carryOn(lease: Lease): Promise<void> {
    await lease.keep();
    await this.#store.noticeOthers();
  }

  async #tryToBegin(): Promise<void> {
    const lease = this.#leaving ? undefined : await Lease.take(this.#store);
    if (!lease) return;
    if (this.#leaving) return lease.release();
    this.#shift = { lease, crew: this.#muster(lease) };
    this.#log.info('This process now does the background work');
  }

  /** The old crew may wait long on a call to HID, and the lease may need taking again before then. */
  #standDown(): void {
    this.#log.warn('Another process has taken over the background work');
    this.#relieved = Promise.all([this.#relieved, this.#shift?.crew.stop()]).then(() => {});
    this.#shift = undefined;
  }
}
