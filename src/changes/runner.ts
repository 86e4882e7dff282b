import pLimit from 'p-limit';
import { SECOND } from '../runtime/clock.ts';
import { BackgroundLoop } from '../runtime/loop.ts';
import { OneTaskPerKey } from '../runtime/tasks.ts';
import type { Change } from './change.ts';
import { endOutdatedChange } from './follow/end-without-sending.ts';
import { followRunningJobs } from './follow/follow-jobs.ts';
import type { LeasedPipelineServices } from './pipeline-services.ts';
import { idsOfDamagedChanges, loadChanges } from './records/load.ts';
import { askApproversOrExpire, expireUnconfirmedPlan } from './request/deadlines.ts';
import { recoverInterruptedSend } from './send/send-calls.ts';
import { startChange } from './send/start.ts';
import type { ChangeState } from './states.ts';

const IDLE = 30 * SECOND;
/** Each change reads HID afresh. Hundreds at once would all age in line, between their checks and their writes. */
const AT_ONCE = 8;

const WHEN_DUE: Partial<Record<ChangeState, (pipeline: LeasedPipelineServices, change: Change) => Promise<void>>> = {
  planned: expireUnconfirmedPlan,
  'awaiting approval': askApproversOrExpire,
  ready: startChange,
  // A change that is being sent has a task already, so one found in this state was interrupted.
  submitting: recoverInterruptedSend,
};

/** Moves changes along as they fall due. All it knows is in the database, so a restart simply carries on. */
export class ChangeRunner {
  readonly #pipeline: LeasedPipelineServices;
  readonly #tasks: OneTaskPerKey;
  readonly #due: BackgroundLoop;
  readonly #jobs: BackgroundLoop;
  readonly #stopListening: () => void;
  readonly #inTurn = pLimit(AT_ONCE);
  /** The wall clock's lead over the monotonic one, at the last pass. It falls when the wall clock is stepped back. */
  #wallLead = Infinity;
  #following = false;
  #stopping = false;

  constructor(pipeline: LeasedPipelineServices) {
    const { clock, log, store, health } = pipeline;
    this.#pipeline = pipeline;
    this.#tasks = new OneTaskPerKey(clock, log, { report: (id) => health.reporterFor('sending changes', id) });
    this.#due = new BackgroundLoop(clock, log, () => this.#startDue(), health.reporterFor('sending changes'));
    this.#jobs = new BackgroundLoop(
      clock,
      log,
      async () => {
        const pause = await followRunningJobs(pipeline);
        // A job that started during this pass woke nobody, so there is one more look before resting.
        const rest = this.#following ? 0 : IDLE;
        this.#following = pause !== undefined;
        return pause ?? rest;
      },
      health.reporterFor('following jobs'),
    );
    this.#stopListening = store.onCommit(() => {
      this.#due.wake();
      // While jobs are being followed, the loop keeps its own pace: each pass costs HID a call.
      if (!this.#following) this.#jobs.wake();
    });
  }

  start(): void {
    this.#due.start();
    this.#jobs.start();
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    this.#stopListening();
    await Promise.all([this.#due.stop(), this.#jobs.stop()]);
    await this.#tasks.finish();
  }

  /** Waits that were stored before a step back, or before this process began, are worked out afresh. */
  async #undoClockStep(): Promise<void> {
    const { store, clock } = this.#pipeline;
    const now = clock.now();
    const lead = now - clock.monotonic();
    if (lead < this.#wallLead - SECOND) {
      await store.quietly((tx) =>
        tx
          .updateTable('changes')
          .set({ due_at: now })
          .where('state', 'in', ['ready', 'submitting'])
          .where('due_at', '>', now)
          .execute(),
      );
    }
    this.#wallLead = lead;
  }

  async #startDue(): Promise<number> {
    const { store, clock } = this.#pipeline;
    await this.#undoClockStep();
    const now = clock.now();
    const soon = await store.db
      .selectFrom('changes')
      .select(['id', 'due_at'])
      .where('due_at', '<', now + IDLE)
      .where('id', 'not in', idsOfDamagedChanges(store.db))
      .orderBy('due_at')
      .execute();

    let pause = IDLE;
    for (const { id, due_at } of soon) {
      const wait = (due_at ?? now) - now;
      if (wait <= 0) this.#tasks.start(id, () => this.#advance(id));
      pause = Math.min(pause, wait > 0 ? wait : SECOND);
    }
    return pause;
  }

  async #advance(id: string, hasTurn = false): Promise<void> {
    if (this.#stopping) return;
    const [change] = await loadChanges(this.#pipeline.store.db, [id]);
    if (change?.dueAt === undefined || change.dueAt > this.#pipeline.clock.now()) return;
    if (change.request.plan.outdated && (change.state === 'awaiting approval' || change.state === 'ready'))
      return endOutdatedChange(this.#pipeline, change);
    // Only what is about to call HID waits in line. A freeze or a lock must not, nor a search for an interrupted job.
    if (!hasTurn && change.state === 'ready' && change.steps.length > 0)
      return this.#inTurn(() => this.#advance(id, true));
    await WHEN_DUE[change.state]?.(this.#pipeline, change);
  }
}
