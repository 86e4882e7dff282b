import { liesAhead, MINUTE, SECOND } from '../../basics/clock.ts';
import { Loop } from '../../basics/loop.ts';
import { Tasks } from '../../basics/tasks.ts';
import { PRIORITY } from '../../store/cards.ts';
import { Budget, type Rate } from '../budget.ts';
import { CallAges } from './call-ages.ts';
import { type Courier, LONGEST_PAUSE } from './courier.ts';
import { deliver } from './delivery.ts';
import { errandFor, type Letter, markQueued, waitingLetters } from './letters.ts';

const IDLE = MINUTE;

// A burst of 10 and 40 a minute: no 60 seconds can hold more than Slack's 50.
const EDITS: Rate = { name: 'edits', burst: 10, interval: 1.5 * SECOND };
const SEARCHES: Rate = { ...EDITS, name: 'searches' };
/** For all closed channels together, so that however many there are they leave the open ones their budgets. */
const CLOSED_CHANNELS: Rate = { name: 'closed channels', burst: 5, interval: 4 * SECOND };

const rateFor = (letter: Letter): Rate =>
  ({ edit: EDITS, search: SEARCHES, post: { name: `posts in ${letter.channel}`, burst: 3, interval: 1.1 * SECOND } })[
    errandFor(letter)
  ];

/** How many edits each priority must leave for those above it. */
const EDITS_TO_SPARE = { [PRIORITY.decision]: 0, [PRIORITY.alert]: 3, [PRIORITY.progress]: 6 };

/** No pause is longer than LONGEST_PAUSE, so a time further ahead was stored before the clock was stepped back. */
function timeUntilDue({ due_at }: Letter, now: number): number {
  return due_at === null || liesAhead(due_at - LONGEST_PAUSE, now) ? 0 : due_at - now;
}

/** Held letters go last, and take turns: the one that was tried longest ago is next. */
const inTurn = (letters: Letter[]): Letter[] => [
  ...letters.filter(({ held }) => !held),
  ...letters.filter(({ held }) => held).sort((a, b) => (a.due_at ?? 0) - (b.due_at ?? 0)),
];

/** Keeps Slack showing what the database says, within Slack's rate limits. Channels are served side by side. */
export class Outbox {
  readonly #courier: Courier;
  readonly #loop: Loop;
  readonly #channels: Tasks;
  #stopListening = (): void => {};

  constructor(services: Omit<Courier, 'callAges' | 'dmChannels'>) {
    const { clock, log } = services;
    this.#courier = { ...services, callAges: new CallAges(clock), dmChannels: new Map() };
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
    if (letters.some(({ queued_at }) => queued_at === null || liesAhead(queued_at, clock.now())))
      await markQueued(this.#courier.store, clock.now());
    this.#courier.callAges.keepOnly(letters);
    const closedChannels = new Budget({ db, clock }, CLOSED_CHANNELS);
    for (const letter of inTurn(letters)) {
      const rate = rateFor(letter);
      if (busy.has(letter.channel) || exhausted.has(rate.name)) continue;
      const budget = new Budget({ db, clock }, rate);
      let early = timeUntilDue(letter, clock.now());
      if (early <= 0 && letter.held) early = await closedChannels.wait();
      const wait = early > 0 ? early : await budget.wait(rate === EDITS ? EDITS_TO_SPARE[letter.priority] : 0);
      if (wait > 0) {
        // The letters that follow are no more urgent, so they would have to wait as well.
        if (early <= 0) exhausted.add(rate.name);
        pause = Math.min(pause, wait);
        continue;
      }
      if (letter.held) await closedChannels.spend();
      await budget.spend();
      busy.add(letter.channel);
      this.#channels.start(letter.channel, () => deliver(this.#courier, letter, budget));
    }
    return pause;
  }
}
