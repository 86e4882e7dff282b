import { MINUTE, SECOND } from '../../basics/clock.ts';
import { Loop } from '../../basics/loop.ts';
import { Tasks } from '../../basics/tasks.ts';
import { PRIORITY } from '../../store/cards.ts';
import { Budget } from '../budget.ts';
import { type Courier, deliver, errandFor } from './delivery.ts';
import { type Letter, waitingLetters } from './letters.ts';

const IDLE = MINUTE;

/** How many edits each priority must leave for those above it. */
const EDITS_TO_SPARE = { [PRIORITY.decision]: 0, [PRIORITY.alert]: 3, [PRIORITY.progress]: 6 };

/** Keeps Slack showing what the database says, within Slack's rate limits. Channels are served side by side. */
export class Outbox {
  readonly #courier: Courier;
  readonly #loop: Loop;
  readonly #channels: Tasks;
  // A burst of 10 and 40 a minute: no 60 seconds can hold more than Slack's 50.
  readonly #edits: Budget;
  readonly #searches: Budget;
  readonly #posts = new Map<string, Budget>();

  constructor(courier: Courier) {
    const { clock, log } = courier;
    this.#courier = courier;
    this.#loop = new Loop(clock, log, () => this.#sendWhatIsDue());
    this.#channels = new Tasks(clock, log, () => this.wake());
    this.#edits = new Budget(clock, 10, 1.5 * SECOND);
    this.#searches = new Budget(clock, 10, 1.5 * SECOND);
  }

  start(): void {
    this.#loop.start();
  }

  wake(): void {
    this.#loop.wake();
  }

  async stop(): Promise<void> {
    await this.#loop.stop();
    await this.#channels.finish();
  }

  async #sendWhatIsDue(): Promise<number> {
    const { db, clock } = this.#courier;
    // Taken before the rows are read: a delivery that ends in between would leave its row looking unsent.
    const busy = new Set(this.#channels.keys());
    let pause = IDLE;
    for (const letter of await waitingLetters(db)) {
      if (busy.has(letter.channel)) continue;
      const budget = this.#budgetFor(letter);
      const spare = budget === this.#edits ? EDITS_TO_SPARE[letter.priority] : 0;
      const wait = Math.max((letter.due_at ?? 0) - clock.now(), budget.wait(spare));
      if (wait > 0) {
        pause = Math.min(pause, wait);
        continue;
      }
      budget.spend();
      busy.add(letter.channel);
      this.#channels.start(letter.channel, () => deliver(this.#courier, letter, budget));
    }
    return pause;
  }

  #budgetFor(letter: Letter): Budget {
    const errand = errandFor(letter);
    if (errand !== 'post') return errand === 'edit' ? this.#edits : this.#searches;
    const budget = this.#posts.get(letter.channel) ?? new Budget(this.#courier.clock, 3, 1.1 * SECOND);
    this.#posts.set(letter.channel, budget);
    return budget;
  }
}
