import { isInFutureBeyondSkew, MINUTE, SECOND } from '../../runtime/clock.ts';
import { BackgroundLoop } from '../../runtime/loop.ts';
import { OneTaskPerKey } from '../../runtime/tasks.ts';
import { OUTBOX_PRIORITY } from '../../store/outbox-queue.ts';
import { type RateLimit, RateLimitBudget } from '../rate-budget.ts';
import { attemptDelivery } from './delivery.ts';
import type { OutboxServices } from './outbox-services.ts';
import {
  loadWaitingMessages,
  nextDeliveryStep,
  type QueuedMessage,
  recordWhenMessagesWereQueued,
} from './queued-messages.ts';
import { MAX_RETRY_PAUSE_MS } from './retry-policy.ts';
import { UnconfirmedCallTimer } from './unconfirmed-call-timer.ts';

const IDLE = MINUTE;

// A burst of 10 and 40 a minute: no 60 seconds can hold more than Slack's 50.
const EDITS: RateLimit = { name: 'edits', burst: 10, interval: 1.5 * SECOND };
const SEARCHES: RateLimit = { ...EDITS, name: 'searches' };
/** For all closed channels together, so that however many there are they leave the open ones their budgets. */
const CLOSED_CHANNELS: RateLimit = { name: 'closed channels', burst: 5, interval: 4 * SECOND };

const rateFor = (queued: QueuedMessage): RateLimit =>
  ({ edit: EDITS, search: SEARCHES, post: { name: `posts in ${queued.channel}`, burst: 3, interval: 1.1 * SECOND } })[
    nextDeliveryStep(queued)
  ];

/** How many edits each priority must leave for those above it. */
const EDITS_TO_SPARE = { [OUTBOX_PRIORITY.decision]: 0, [OUTBOX_PRIORITY.alert]: 3, [OUTBOX_PRIORITY.progress]: 6 };

/** No pause is longer than MAX_RETRY_PAUSE, so a time further ahead was stored before the clock was stepped back. */
function timeUntilDue({ due_at }: QueuedMessage, now: number): number {
  return due_at === null || isInFutureBeyondSkew(due_at - MAX_RETRY_PAUSE_MS, now) ? 0 : due_at - now;
}

/** Held messages go last, and take turns: the one that was tried longest ago is next. */
const inTurn = (queuedMessages: QueuedMessage[]): QueuedMessage[] => [
  ...queuedMessages.filter(({ held }) => !held),
  ...queuedMessages.filter(({ held }) => held).sort((a, b) => (a.due_at ?? 0) - (b.due_at ?? 0)),
];

/** Keeps Slack showing what the database says, within Slack's rate limits. Channels are served side by side. */
export class Outbox {
  readonly #services: OutboxServices;
  readonly #loop: BackgroundLoop;
  readonly #channels: OneTaskPerKey;
  #stopListening = (): void => {};

  constructor(services: Omit<OutboxServices, 'callAges' | 'dmChannels'>) {
    const { clock, log, health } = services;
    this.#services = { ...services, callAges: new UnconfirmedCallTimer(clock), dmChannels: new Map() };
    this.#loop = new BackgroundLoop(clock, log, () => this.#sendWhatIsDue(), health.reporterFor('posting to Slack'));
    this.#channels = new OneTaskPerKey(clock, log, {
      onDone: () => this.#loop.wake(),
      report: (channel) => health.reporterFor('posting to Slack', channel),
    });
  }

  start(): void {
    this.#stopListening = this.#services.store.onCommit(() => this.#loop.wake());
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
    } = this.#services;
    // Taken before the rows are read: a delivery that ends in between would leave its row looking unsent.
    const busy = new Set(this.#channels.keys());
    const exhausted = new Set<string>();
    let pause = IDLE;
    const queuedMessages = await loadWaitingMessages(db);
    if (queuedMessages.some(({ queued_at }) => queued_at === null || isInFutureBeyondSkew(queued_at, clock.now())))
      await recordWhenMessagesWereQueued(this.#services.store, clock.now());
    this.#services.callAges.keepOnly(queuedMessages);
    const closedChannels = new RateLimitBudget({ db, clock }, CLOSED_CHANNELS);
    for (const queued of inTurn(queuedMessages)) {
      const rate = rateFor(queued);
      if (busy.has(queued.channel) || exhausted.has(rate.name)) continue;
      const budget = new RateLimitBudget({ db, clock }, rate);
      let early = timeUntilDue(queued, clock.now());
      if (early <= 0 && queued.held) early = await closedChannels.wait();
      const wait = early > 0 ? early : await budget.wait(rate === EDITS ? EDITS_TO_SPARE[queued.priority] : 0);
      if (wait > 0) {
        // The messages that follow are no more urgent, so they would have to wait as well.
        if (early <= 0) exhausted.add(rate.name);
        pause = Math.min(pause, wait);
        continue;
      }
      if (queued.held) await closedChannels.spend();
      await budget.spend();
      busy.add(queued.channel);
      this.#channels.start(queued.channel, () => attemptDelivery(this.#services, queued, budget));
    }
    return pause;
  }
}
