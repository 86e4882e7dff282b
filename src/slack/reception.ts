import type { ModalView } from '@slack/types';
import { z } from 'zod';
import { Denial } from '../access/access.ts';
import { authorize } from '../access/standing.ts';
import type { Freshness } from '../access/workspace.ts';
import { DAY, MINUTE, SECOND } from '../basics/clock.ts';
import { newId } from '../basics/ids.ts';
import { Refusal } from '../basics/refusal.ts';
import { LATE, within } from '../basics/tasks.ts';
import type { Text } from '../basics/text.ts';
import { count } from '../basics/words.ts';
import { Blocked, record } from '../changes/audit.ts';
import { loadChanges } from '../changes/ledger.ts';
import { argsSchema } from '../changes/plan.ts';
import { lackingCapabilities } from '../commands/availability.ts';
import type { Caller } from '../commands/context.ts';
import type { Desk } from '../commands/dispatch.ts';
import { isHidFailure } from '../hid/errors.ts';
import { type Expiring, expiring } from '../store/expiring.ts';
import { noticeModal } from './blocks/change.ts';
import type { Content } from './blocks/document.ts';
import { causeOf } from './fallback.ts';
import { isTriggerFailure, type Visit } from './visit.ts';
import type { Home } from './workspace.ts';

const cursorSchema = z.object({ command: z.string(), args: argsSchema });
const draftSchema = cursorSchema.extend({ personId: z.string() });

/** What is offered in place of a form that did not open. */
export type FormOffer = Pick<Content, 'parts' | 'buttons'>;

const samePress = ({ pressed }: Visit): FormOffer => ({
  parts: [],
  buttons: pressed ? [{ ...pressed, label: 'Open form', style: 'primary' }] : [],
});

/** Leaves time to open a modal inside its trigger's 3 s. */
const PATIENCE = SECOND;

export const loadingModal = (title: string): ModalView => noticeModal(title, { title: 'Asking HID…', parts: [] });

/** What every listener needs: who is calling, whether they are calling too often, and what to say when it goes wrong. */
export class Reception {
  readonly desk: Desk;
  /** The read behind a message's paging and share buttons. */
  readonly cursors: Expiring<z.infer<typeof cursorSchema>>;
  /** What was typed for a form that did not open. */
  readonly drafts: Expiring<z.infer<typeof draftSchema>>;
  readonly #home: Home;
  readonly #rateLimit: number;
  readonly #recentCommands = new Map<string, number[]>();

  constructor(desk: Desk, home: Home, rateLimit: number) {
    this.desk = desk;
    this.cursors = expiring({ db: desk.store.db, clock: desk.clock }, 'cursor', DAY, cursorSchema);
    this.drafts = expiring({ db: desk.store.db, clock: desk.clock }, 'form-draft', DAY, draftSchema);
    this.#home = home;
    this.#rateLimit = rateLimit;
  }

  /** The person's roles, looked up anew for each command, click, submission and option look-up. */
  async callerOf(visit: Visit, freshness: Freshness = 'recent'): Promise<Caller> {
    const { teamId, enterpriseId } = this.#home;
    // Colleagues on Enterprise Grid can have another team id, so there only their profile can tell.
    const outsider = enterpriseId === undefined && visit.teamId !== undefined && visit.teamId !== teamId;
    if (outsider) throw new Denial('You cannot use hidbot: your account belongs to another organisation.');

    await this.desk.inventory.catchUp();
    const standing = await this.desk.access.standingOf(visit.personId, freshness);
    await this.desk.access.require(standing, { roles: 'anyone' }, 'use hidbot');
    const linked = authorize(standing, { roles: 'linked' }).allowed;
    return { standing, channel: visit.channel, lacking: linked ? await lackingCapabilities(this.desk) : [] };
  }

  countCommand({ personId }: Visit): void {
    const now = this.desk.clock.monotonic();
    const recent = (this.#recentCommands.get(personId) ?? []).filter((at) => at > now - MINUTE);
    this.#recentCommands.set(personId, recent);
    if (recent.length >= this.#rateLimit) {
      throw new Refusal(
        `You have reached the limit of ${count(this.#rateLimit, 'command')} a minute. Try again shortly.`,
      );
    }
    recent.push(now);
  }

  /** What to tell the person about an error. A refusal for who they are, or by a guard rail, also goes into the audit log. */
  async explain(visit: Visit, error: unknown, changeId?: string): Promise<Text> {
    if (error instanceof Denial || error instanceof Blocked) await this.#recordRefusal(visit, error, changeId);
    if (error instanceof Refusal) return error.text;
    if (isHidFailure(error)) return error.message;

    const reference = newId(6);
    this.desk.log.error({ err: error, reference, change: changeId }, 'A request from Slack failed');
    if (await this.desk.store.explains(error)) {
      return `hidbot's database is unavailable or full, and it does nothing that it cannot record. Once whoever runs it has mended that, check /hid change list and try again.`;
    }
    return `hidbot ran into a fault of its own. Whoever runs it can find the cause in its log, under ${reference}.`;
  }

  /** Runs the work, and tells the person if it is refused or fails. */
  async attend(visit: Visit, work: () => Promise<void>, changeId?: string): Promise<void> {
    try {
      await work();
    } catch (error) {
      await visit.tell({ icon: '⚠️', title: await this.explain(visit, error, changeId), parts: [] });
    }
  }

  /**
   * Opens a modal whose making may outlast its trigger: if it is slow, a loading modal holds its place.
   * If none opens, the person gets a button, whose click brings a new trigger.
   */
  async openWhenReady(
    visit: Visit,
    title: string,
    making: Promise<ModalView>,
    changeId?: string,
    offer: () => Promise<FormOffer> = async () => samePress(visit),
  ): Promise<void> {
    const early = await within(this.desk.clock, PATIENCE, making);
    const opened = await visit.open(early === LATE ? loadingModal(title) : early);
    if (typeof opened !== 'string') {
      // What the form would have refused, such as a stray secret, is refused before anything is kept.
      await making;
      const why = isTriggerFailure(opened)
        ? 'The form did not open in time.'
        : `Slack did not open the form${causeOf(opened)}.`;
      return visit.tell({ icon: '⚠️', title: why, ...(await offer()) });
    }
    if (early !== LATE) return;
    const view = await making.catch(async (error: unknown) =>
      noticeModal(title, { icon: '⚠️', title: await this.explain(visit, error, changeId), parts: [] }),
    );
    await visit.redraw(opened, view);
  }

  async #recordRefusal({ personId, channel }: Visit, refusal: Refusal, changeId: string | undefined): Promise<void> {
    const { store, clock, workspace, log } = this.desk;
    try {
      const actor = await workspace.profile(personId, 'recent').catch(() => ({ id: personId, name: personId }));
      const [change] = await loadChanges(store.db, changeId ? [changeId] : []);
      const attempt = refusal instanceof Blocked ? refusal.attempt : change?.request.plan;
      const summary = attempt ? `${attempt.title}: ${refusal.message}` : refusal.message;
      const resources = attempt && [...attempt.resources, ...attempt.names];
      await store.transact((tx) =>
        record(tx, clock.now(), { event: 'refused', actor, channel, changeId, summary, resources }),
      );
    } catch (error) {
      log.error({ err: error }, 'A refusal could not be recorded');
    }
  }
}
