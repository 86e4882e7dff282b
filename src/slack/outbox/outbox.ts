import { MINUTE, SECOND } from '../../basics/clock.ts';
import { Loop } from '../../basics/loop.ts';
import { Tasks } from '../../basics/tasks.ts';
import { PRIORITY } from '../../store/cards.ts';
import { Budget, type Rate } from '../budget.ts';
import { type Courier, deliver, errandFor } from './delivery.ts';
import { type Letter, markQueued, waitingLetters } from './letters.ts';

const IDLE = MINUTE;

// A burst of 10 and 40 a minute: no 60 seconds can hold more than Slack's 50.
const EDITS: Rate = { name: 'edits', burst: 10, interval: 1.5 * SECOND };
const SEARCHES: Rate = { ...EDITS, name: 'searches' };

const rateFor = (letter: Letter): Rate =>
  ({ edit: EDITS, search: SEARCHES, post: { name: `posts in ${letter.channel}`, burst: 3, interval: 1.1 * SECOND } })[
    errandFor(letter)
  ];

/** How many edits each priority must leave for those above it. */
const EDITS_TO_SPARE = { [PRIORITY.decision]: 0, [PRIORITY.alert]: 3, [PRIORITY.progress]: 6 };

/** Keeps Slack showing what the database says, within Slack's rate limits. Channels are served side by side. */
export class Outbox {
  readonly #courier: Courier;
  readonly #loop: Loop;
  readonly #channels: Tasks;
  #stopListening = (): void => {};

  constructor(courier: Courier) {
    const { clock, log } = courier;
    this.#courier = courier;
    this.#loop = new Loop(clock, log, () => this.#sendWhatIsDue());
    this.#channels = new Tasks(clock, log, () => this.#loop.wake());
  }

  start(): void {
    this.#stopListening = this.#courier.store.onCommit(() => this.#loop.wake());
    this.#loop.start();
  }

  async stop(): Promise<void> {
    this.#stopListening();
    await this.#loop.stop();
    await this.#channels.finish();
  }

  async #sendWhatIsDue(): Promise<number> {
    const {
      store: { db },
      clock,
    } = this.#courier;
    // Taken before the rows are read: a delivery that ends in between would leave its row looking unsent.
    const busy = new Set(this.#channels.keys());
    const exhausted = new Set<string>();
    let pause = IDLE;
    const letters = await waitingLetters(db);
    if (letters.some(({ queued_at }) => queued_at === null)) await markQueued(this.#courier.store, clock.now());
    for (const letter of letters) {
      const rate = rateFor(letter);
      if (busy.has(letter.channel) || exhausted.has(rate.name)) continue;
      const budget = new Budget({ db, clock }, rate);
      const early = (letter.due_at ?? 0) - clock.now();
      const wait = early > 0 ? early : await budget.wait(rate === EDITS ? EDITS_TO_SPARE[letter.priority] : 0);
      if (wait > 0) {
        // The letters that follow are no more urgent, so they would have to wait as well.
        if (early <= 0) exhausted.add(rate.name);
        pause = Math.min(pause, wait);
        continue;
      }
      await budget.spend();
      busy.add(letter.channel);
      this.#channels.start(letter.channel, () => deliver(this.#courier, letter, budget));
    }
    return pause;
  }
}
