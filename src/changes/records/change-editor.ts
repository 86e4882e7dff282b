import type { Person } from '../../access/workspace.ts';
import { BOT_ACTOR, loadLastAuditSeq, recordAuditEvent } from '../../audit/record.ts';
import { recordCacheInvalidations } from '../../inventory/cache-invalidation.ts';
import {
  type CardSubject,
  queueCardRedraws,
  queueNewCard,
  queueThreadReply,
  type ThreadReply,
} from '../../store/outbox-queue.ts';
import type { Tx } from '../../store/store.ts';
import { type RichText, toPlainText } from '../../text/rich-text.ts';
import { unique } from '../../text/words.ts';
import {
  type Change,
  type ChangeStatusDetails,
  type ChangeStep,
  resourceIdsOfVolumesCreatedBy,
  type StepFindings,
} from '../change.ts';
import { dropLock, loadLocksOnResources } from '../guards/locks.ts';
import { type ChangeState, EXECUTION_OUTCOMES, isAllowedTransition, isUnfinishedState } from '../states.ts';

interface Move {
  by?: Person;
  /** Where the person acted, if not where the change was asked for. */
  channel?: string | undefined;
  status?: ChangeStatusDetails;
  dueAt?: number | undefined;
  detail?: unknown;
}

/** A change, open for writing inside a transaction. Every move updates the row, the audit log and the card together. */
export class ChangeEditor {
  readonly tx: Tx;
  readonly change: Change;
  readonly now: number;
  readonly #subject: CardSubject;
  readonly #added: string[] = [];

  constructor(tx: Tx, change: Change, now: number) {
    this.tx = tx;
    this.change = change;
    this.now = now;
    this.#subject = `change:${change.id}`;
  }

  async move(to: ChangeState, { status, dueAt, ...event }: Move = {}): Promise<void> {
    const { change, tx, now } = this;
    if (!isAllowedTransition(change.state, to))
      throw new Error(`Change ${change.id} cannot go from ${change.state} to ${to}.`);
    const ended = EXECUTION_OUTCOMES.some((outcome) => outcome === to);
    // A change that is checked again, and is still unknown, has done nothing new.
    const nothingNew = !ended || (to === 'outcome unknown' && change.status.endedSeq !== undefined);
    const endedSeq = nothingNew ? change.status.endedSeq : (await loadLastAuditSeq(tx)) + 1;
    await this.#update(to, { note: undefined, ending: undefined, endedSeq, ...status }, dueAt, now);
    if (!isUnfinishedState(to)) await this.releaseClaims();
    if (to === 'running' || to === 'ready' || ended) {
      await recordCacheInvalidations(
        tx,
        change.steps.flatMap(({ sentAt, call }) => (sentAt === undefined ? [] : call.write)),
      );
    }
    await this.record(to, event);
    await this.redraw(to === 'submitting' || to === 'running' ? 'progress' : 'decision');
  }

  /** Notes something without leaving the state. */
  async amend(status: ChangeStatusDetails, dueAt?: number): Promise<void> {
    const before = noteIn(this.change.status);
    await this.#update(this.change.state, status, dueAt, this.change.movedAt);
    if (noteIn(this.change.status) !== before) await this.redraw('progress');
  }

  /** Updates a step only if it is as the caller last saw it, and says whether it was. */
  async moveStep(
    seen: ChangeStep,
    next: Partial<Omit<ChangeStep, 'findings'>> & { findings?: Partial<StepFindings> },
  ): Promise<boolean> {
    const step = this.change.steps[seen.position];
    if (step?.state !== seen.state) return false;
    const moved = { ...step, ...next, findings: { ...step.findings, ...next.findings } };
    const { numUpdatedRows } = await this.tx
      .updateTable('change_steps')
      .set({ state: moved.state, job_id: moved.jobId, sent_at: moved.sentAt, findings: JSON.stringify(moved.findings) })
      .where('change_id', '=', this.change.id)
      .where('position', '=', step.position)
      .where('state', '=', step.state)
      .executeTakeFirstOrThrow();
    const call = { ...step.call, write: moved.findings.filledWrite ?? step.call.write };
    if (numUpdatedRows > 0) this.change.steps[step.position] = { ...moved, call };
    return numUpdatedRows > 0;
  }

  /** Settles that these steps will never be sent. One that has already left is passed over. */
  async dropSteps(steps: ChangeStep[], findings: Partial<StepFindings> = {}): Promise<void> {
    for (const step of steps.filter(({ state }) => state === 'waiting'))
      await this.moveStep(step, { state: 'not sent', findings });
  }

  async releaseClaims(): Promise<void> {
    await this.tx.deleteFrom('resource_claims').where('change_id', '=', this.change.id).execute();
  }

  /** Files the change under the volumes that it has made so far. A lock left on one of their ids was another volume's. */
  async addCreated(): Promise<void> {
    const resources = resourceIdsOfVolumesCreatedBy(this.change);
    for (const lock of await loadLocksOnResources(this.tx, resources))
      if (lock.locked_at < (this.change.steps[0]?.sentAt ?? 0))
        await dropLock(this.tx, this.now, lock, 'it is no longer in HID');
    await this.addResources(resources);
  }

  async addResources(resources: string[]): Promise<void> {
    if (resources.length === 0) return;
    await this.tx
      .insertInto('change_resources')
      .values(unique(resources).map((resource) => ({ change_id: this.change.id, resource })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    this.#added.push(...resources);
  }

  record(event: string, { by = BOT_ACTOR, channel, detail }: Omit<Move, 'status' | 'dueAt'> = {}): Promise<void> {
    const { plan, askedIn } = this.change.request;
    return recordAuditEvent(this.tx, this.now, {
      event,
      actor: by,
      summary: plan.title,
      channel: channel ?? askedIn,
      changeId: this.change.id,
      resources: [...plan.resources, ...this.#added, ...plan.names],
      detail,
    });
  }

  /** From here on the change is public, and has a card. */
  async confirm(event: Pick<Move, 'by' | 'channel'>): Promise<void> {
    const { tx, change, now } = this;
    change.confirmedAt = now;
    await tx.updateTable('changes').set({ confirmed_at: now }).where('id', '=', change.id).execute();
    await this.record('confirmed', event);
    await queueNewCard(tx, this.#subject, change.request.cardIn, 'decision', change.request.requester.id);
  }

  redraw(priority: 'decision' | 'progress'): Promise<void> {
    return queueCardRedraws(this.tx, this.#subject, priority);
  }

  reply(document: ThreadReply, priority: 'decision' | 'progress' = 'decision'): Promise<void> {
    return queueThreadReply(this.tx, this.#subject, document, priority);
  }

  async #update(
    state: ChangeState,
    status: ChangeStatusDetails,
    dueAt: number | undefined,
    movedAt: number,
  ): Promise<void> {
    const { change } = this;
    const merged = { ...change.status, ...status };
    const { numUpdatedRows } = await this.tx
      .updateTable('changes')
      .set({ state, status: JSON.stringify(merged), due_at: dueAt ?? null, moved_at: movedAt })
      .where('id', '=', change.id)
      .where('state', '=', change.state)
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) throw new Error(`Change ${change.id} is no longer ${change.state}.`);
    Object.assign(change, { state, status: merged, dueAt, movedAt });
  }
}

const noteIn = ({ note }: { note?: RichText | undefined }): string => toPlainText(note ?? '');
