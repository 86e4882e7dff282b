import type { Logger } from 'pino';
import { systemClock } from '../runtime/clock.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { BackgroundLoop, LeaseLost } from '../runtime/loop.ts';
import { BackgroundWorkLease } from '../store/lease.ts';
import type { Store } from '../store/store.ts';

const CHECK_EVERY = 200;

export interface BackgroundWorkers {
  /** Finishes what is in flight. */
  stop(): Promise<void>;
}

/** Runs the background work whenever this process holds the lease, and stands by to take it when it does not. */
export class BackgroundWorkRunner {
  readonly #store: Store;
  readonly #log: Logger;
  readonly #startWorkers: (lease: BackgroundWorkLease) => BackgroundWorkers;
  readonly #loop: BackgroundLoop;
  #previousStopped = Promise.resolve();
  #running: { lease: BackgroundWorkLease; workers: BackgroundWorkers } | undefined;
  #stopping = false;
  #failing = false;

  constructor(store: Store, log: Logger, startWorkers: (lease: BackgroundWorkLease) => BackgroundWorkers) {
    this.#store = store;
    this.#log = log;
    this.#startWorkers = startWorkers;
    // A lease runs out in the database's time, whatever clock the rest of the bot is given.
    this.#loop = new BackgroundLoop(systemClock, log, () => this.#checkLease().then(() => CHECK_EVERY));
  }

  get isHeld(): boolean {
    return this.#running !== undefined;
  }

  async start(): Promise<void> {
    await this.#checkLease();
    this.#loop.start();
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    // The loop keeps the lease while the last calls finish.
    await this.#running?.workers.stop();
    await this.#loop.stop();
    await this.#previousStopped;
    await this.#running?.lease
      .release()
      .catch((error: unknown) => this.#log.warn(`The lease was left to run out: ${errorMessage(error)}`));
  }

  async #checkLease(): Promise<void> {
    try {
      await (this.#running ? this.#renewLease(this.#running.lease) : this.#tryToTakeLease());
      this.#failing = false;
    } catch (error) {
      if (error instanceof LeaseLost) return this.#stopAfterLeaseLoss();
      if (!this.#failing)
        this.#log.warn(`The database does not answer, and will be tried until it does: ${errorMessage(error)}`);
      this.#failing = true;
    }
  }

  async #renewLease(lease: BackgroundWorkLease): Promise<void> {
    await lease.keep();
    await this.#store.noticeOthers();
  }

  async #tryToTakeLease(): Promise<void> {
    const lease = this.#stopping ? undefined : await BackgroundWorkLease.take(this.#store);
    if (!lease) return;
    if (this.#stopping) return lease.release();
    this.#running = { lease, workers: this.#startWorkers(lease) };
    this.#log.info('This process now does the background work');
  }

  /** The old workers may wait long on a call to HID, and the lease may need taking again before then. */
  #stopAfterLeaseLoss(): void {
    this.#log.warn('Another process has taken over the background work');
    this.#previousStopped = Promise.all([this.#previousStopped, this.#running?.workers.stop()]).then(() => {});
    this.#running = undefined;
  }
}
