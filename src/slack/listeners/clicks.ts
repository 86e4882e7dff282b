import type { ViewOutput } from '@slack/bolt';
import type { Freshness } from '../../access/workspace.ts';
import { approve, cancel, checkAgain, confirm, requireApprover, requireRequester } from '../../changes/decisions.ts';
import { loadChange } from '../../changes/ledger.ts';
import { confirmAgain } from '../../changes/restoring.ts';
import { stopFollowing } from '../../changes/slow-jobs.ts';
import { commandNamed } from '../../commands/catalogue.ts';
import { admit } from '../../commands/dispatch.ts';
import type { ButtonAction } from '../blocks/buttons.ts';
import { changeCard, planModal, rejectionModal } from '../blocks/change.ts';
import { formFor } from '../blocks/form.ts';
import { formIn } from '../blocks/form-state.ts';
import type { Reception } from '../reception.ts';
import type { Visit } from '../visit.ts';
import { receiptFor, revisit, run, runLine } from './commands.ts';
import { loadDraft } from './drafts.ts';
import { filledForm } from './forms.ts';

export interface Click {
  reception: Reception;
  visit: Visit;
  value: string;
  /** The button is on a message that only this person sees, which the outbox does not keep current. */
  ephemeral: boolean;
  view: ViewOutput | undefined;
}

/** A click that moves a change. The card follows by itself. */
const deciding =
  (decide: typeof approve, freshness: Freshness = 'current') =>
  async ({ reception, visit, value, ephemeral }: Click): Promise<void> => {
    const change = await decide(reception.desk, value, await reception.callerOf(visit, freshness));
    if (ephemeral) await visit.replace(changeCard(change));
  };

/** The buttons whose value is a change's id. */
export const CHANGE_CLICKS = {
  approve: deciding(approve),
  // A stop must not wait for HID to answer afresh.
  withdraw: deciding(cancel, 'recent'),
  'confirm-again': deciding(confirmAgain),
  'stop-following': deciding(stopFollowing),
  'check-again': deciding(checkAgain),

  async confirm({ reception, visit, value }) {
    const { desk } = reception;
    const planned = await loadChange(desk.store.db, value);
    if (!planned.request.confirmByName || planned.state !== 'planned') {
      return visit.replace(receiptFor(await confirm(desk, value, await reception.callerOf(visit))));
    }
    const asking = reception.callerOf(visit).then((caller) => {
      requireRequester(planned, caller, 'confirm it');
      return planModal(planned);
    });
    await reception.openWhenReady(visit, planned.request.command, asking, value);
  },

  async cancel({ reception, visit, value }) {
    const { request } = await cancel(reception.desk, value, await reception.callerOf(visit));
    await visit.replace({ title: `Cancelled: ${request.plan.title}. Nothing was sent to HID.`, parts: [] });
  },

  async reject({ reception, visit, value }) {
    const change = await loadChange(reception.desk.store.db, value);
    const asking = reception.callerOf(visit).then(async (caller) => {
      await requireApprover(reception.desk, change, caller, 'reject');
      return rejectionModal(change, visit.channel);
    });
    await reception.openWhenReady(visit, 'Reject request', asking, value);
  },

  /** The clicker asks for it afresh, in their own name, and always sees the new plan first. */
  async 'plan-again'({ reception, visit, value }) {
    reception.countCommand(visit);
    const { request } = await loadChange(reception.desk.store.db, value);
    const { runAt = 0 } = request;
    const at = runAt > reception.desk.clock.now() ? [new Date(runAt).toISOString()] : [];
    const args = { ...request.args, yes: [], at };
    await run(reception, visit, { command: commandNamed(request.command), args, planFirst: true });
  },

  async edit({ reception, visit, value, view }) {
    const { request } = await loadChange(reception.desk.store.db, value);
    // The form needs HID. If it cannot be made, the plan must still be there to confirm.
    const form = await filledForm(reception, visit, { command: commandNamed(request.command), args: request.args });
    await cancel(reception.desk, value, await reception.callerOf(visit), ['planned']);
    if (view) await visit.redraw(view.id, form);
  },
} satisfies Partial<Record<ButtonAction, (click: Click) => Promise<void>>>;

export const CLICKS: Record<ButtonAction, (click: Click) => Promise<void>> = {
  ...CHANGE_CLICKS,
  run: ({ reception, visit, value }) => runLine(reception, visit, value),
  page: ({ reception, visit, value }) => revisit(reception, visit, value, 'page'),
  refresh: ({ reception, visit, value }) => revisit(reception, visit, value, 'refresh'),
  share: ({ reception, visit, value }) => revisit(reception, visit, value, 'share'),

  async 'open-form'({ reception, visit, value }) {
    reception.countCommand(visit);
    await run(reception, visit, await loadDraft(reception, visit, value));
  },

  async advanced({ reception, visit, view }) {
    if (!view) return;
    const form = formIn(view);
    await admit(reception.desk, form.command, await reception.callerOf(visit));
    await visit.redraw(view.id, formFor({ ...form, advanced: true }), { hash: view.hash });
  },
};
