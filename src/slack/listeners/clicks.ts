import type { ViewOutput } from '@slack/bolt';
import type { LookupFreshness } from '../../access/workspace.ts';
import type { Change } from '../../changes/change.ts';
import { describeDoubtAfterRestore, describeWhatStoppingDid } from '../../changes/description.ts';
import { reopenChangeOfUnknownOutcome } from '../../changes/follow/check-again.ts';
import { stopFollowingJob } from '../../changes/follow/slow-jobs.ts';
import { confirmAfterRestore } from '../../changes/guards/database-restore-hold.ts';
import type { CommandArgs } from '../../changes/plan.ts';
import { loadChangeOrRefuse } from '../../changes/records/load.ts';
import { cancelChange } from '../../changes/request/cancel.ts';
import {
  approveChange,
  confirmChange,
  requireIsRequester,
  requireMayApprove,
} from '../../changes/request/decisions.ts';
import { commandsLeftUndone } from '../../changes/stages.ts';
import { roleFreshnessOf } from '../../command-kit/declaration.ts';
import { requireCommandNamed } from '../../dispatch/catalogue.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import { requireMayRun, runCommand } from '../../dispatch/run-command.ts';
import { Refusal } from '../../text/refusal.ts';
import type { ButtonAction } from '../blocks/buttons.ts';
import { changeCard, confirmedChangeMessage, noticeModal, planMessage } from '../blocks/change.ts';
import { planModal, rejectionModal } from '../blocks/decision-modals.ts';
import { renderForm } from '../blocks/form.ts';
import { readSubmittedForm } from '../blocks/read-submitted-form.ts';
import type { SlackInteraction } from '../interaction.ts';
import type { InteractionGate } from '../interaction-gate.ts';
import { runCommandLine, runCommandOrOpenForm } from './commands.ts';
import { requireFormDraft } from './form-drafts.ts';
import { rerunReadCommand } from './page-refresh-share.ts';
import { buildPrefilledForm } from './prefill-form.ts';

export interface ButtonClick {
  gate: InteractionGate;
  interaction: SlackInteraction;
  value: string;
  /** The button is on a message that only this person sees, which the outbox does not keep current. */
  onPrivateAnswer: boolean;
  view: ViewOutput | undefined;
}

/** A click that moves a change. The card follows by itself. */
const deciding =
  (decide: typeof approveChange, freshness: LookupFreshness = 'current') =>
  async ({ gate, interaction, value, onPrivateAnswer }: ButtonClick): Promise<void> => {
    const change = await decide(
      gate.services,
      value,
      await gate.withProgress(interaction, gate.callerOf(interaction, freshness)),
    );
    if (onPrivateAnswer) await interaction.replace(changeCard(change));
  };

/** The clicker asks for it afresh, in their own name, and always sees the new plan first. */
function planAnew(
  { gate, interaction }: ButtonClick,
  follows: Change | undefined,
  command: string,
  args: CommandArgs,
): Promise<void> {
  gate.countCommand(interaction);
  return runCommandOrOpenForm(gate, interaction, {
    command: requireCommandNamed(command),
    args: { ...args, yes: [] },
    planFirst: true,
    follows,
  });
}

/** The buttons whose value is a change's id. */
export const CHANGE_CLICK_HANDLERS = {
  approve: deciding(approveChange),
  withdraw: deciding(cancelChange, 'last seen'),
  'confirm-again': deciding(confirmAfterRestore),
  'stop-following': deciding(stopFollowingJob),
  'check-again': deciding(reopenChangeOfUnknownOutcome),

  async confirm({ gate, interaction, value }) {
    const { services } = gate;
    const planned = await loadChangeOrRefuse(services.store.db, value);
    const freshness = roleFreshnessOf(requireCommandNamed(planned.request.command));
    if (!planned.request.confirmByName || planned.state !== 'planned') {
      return interaction.replace(
        confirmedChangeMessage(
          await confirmChange(
            services,
            value,
            await gate.withProgress(interaction, gate.callerOf(interaction, freshness)),
          ),
        ),
      );
    }
    const asking = gate.callerOf(interaction).then((caller) => {
      requireIsRequester(planned, caller, 'confirm it');
      return planModal(planned);
    });
    await gate.openWhenReady(interaction, formTitleOf(planned.request.command), asking, value);
  },

  async cancel({ gate, interaction, value }) {
    const change = await cancelChange(gate.services, value, await gate.callerOf(interaction, 'last seen'));
    const title = `Cancelled: ${change.request.plan.title}. ${describeWhatStoppingDid(change)}`;
    await interaction.replace({ title, parts: describeDoubtAfterRestore(change) });
  },

  async reject({ gate, interaction, value }) {
    const change = await loadChangeOrRefuse(gate.services.store.db, value);
    const asking = gate.callerOf(interaction).then(async (caller) => {
      await requireMayApprove(gate.services, change, caller, 'reject');
      return rejectionModal(change, interaction.channel);
    });
    await gate.openWhenReady(interaction, 'Reject request', asking, value);
  },

  async 'plan-again'(click) {
    const { store, clock } = click.gate.services;
    const change = await loadChangeOrRefuse(store.db, click.value);
    const { request } = change;
    const { runAt = 0 } = request;
    const at = runAt > clock.now() ? [new Date(runAt).toISOString()] : [];
    await planAnew(click, change, request.command, { ...request.args, at });
  },

  async undo(click) {
    const change = await loadChangeOrRefuse(click.gate.services.store.db, click.value);
    const { undo } = change.request.plan;
    if (!undo) throw new Refusal('This change cannot be undone.');
    // A command that is given the change works out for itself which of its targets are still the same.
    if ('change' in requireCommandNamed(undo.command).fields)
      await planAnew(click, undefined, undo.command, { ...undo.args, change: [click.value] });
    else await planAnew(click, change, undo.command, undo.args);
  },

  /** The plan is cancelled only once there is another to take its place. */
  async instead({ gate, interaction, value, view }) {
    gate.countCommand(interaction);
    const { services } = gate;
    const follows = await loadChangeOrRefuse(services.store.db, value);
    const { plan, args } = follows.request;
    if (!plan.instead) return;
    const caller = await gate.callerOf(interaction);
    const invocation = {
      command: requireCommandNamed(plan.instead.command),
      args: { ...plan.instead.args, reason: args.reason ?? [] },
      follows,
    };
    const planning = runCommand(gate.servicesFor(interaction), invocation, caller, interaction.triggerId);
    const result = await (view ? planning : gate.withProgress(interaction, planning));
    if (result.kind !== 'plan') return;
    await cancelChange(services, value, caller, ['planned']);
    await (view
      ? interaction.redraw(view.id, planModal(result.change))
      : interaction.replace(planMessage(result.change)));
  },

  /** The file goes by DM, so the plan or the card stays where it is. */
  async 'list-all'({ gate, interaction, value, view }) {
    gate.countCommand(interaction);
    const invocation = { command: requireCommandNamed('change items'), args: { change: [value], csv: ['true'] } };
    const result = await runCommand(gate.services, invocation, await gate.callerOf(interaction), interaction.triggerId);
    if (result.kind !== 'answer') return;
    const shown = view && (await interaction.open(noticeModal('Full list', result.answer), 'on top'));
    if (typeof shown !== 'string') await interaction.tell(result.answer);
  },

  async edit({ gate, interaction, value, view }) {
    const { request } = await loadChangeOrRefuse(gate.services.store.db, value);
    // The form needs HID. If it cannot be made, the plan must still be there to confirm.
    const form = await buildPrefilledForm(gate, interaction, {
      command: requireCommandNamed(request.command),
      args: request.args,
    });
    await cancelChange(gate.services, value, await gate.callerOf(interaction), ['planned']);
    if (view) await interaction.redraw(view.id, form);
  },
} satisfies Partial<Record<ButtonAction, (click: ButtonClick) => Promise<void>>>;

export const CLICK_HANDLERS: Record<ButtonAction, (click: ButtonClick) => Promise<void>> = {
  ...CHANGE_CLICK_HANDLERS,
  run: ({ gate, interaction, value }) => runCommandLine(gate, interaction, value),
  page: ({ gate, interaction, value }) => rerunReadCommand(gate, interaction, value, 'page'),
  refresh: ({ gate, interaction, value }) => rerunReadCommand(gate, interaction, value, 'refresh'),
  share: ({ gate, interaction, value }) => rerunReadCommand(gate, interaction, value, 'share'),

  async 'go-on'(click) {
    const [id = '', index] = click.value.split(':');
    const change = await loadChangeOrRefuse(click.gate.services.store.db, id);
    const left = commandsLeftUndone(change)[Number(index)];
    if (!left) throw new Refusal('Nothing of that stage is left to do.');
    await planAnew(click, change, left.command, { ...left.args, reason: change.request.args.reason ?? [] });
  },

  async 'open-form'({ gate, interaction, value }) {
    gate.countCommand(interaction);
    await runCommandOrOpenForm(gate, interaction, await requireFormDraft(gate, interaction, value));
  },

  async advanced({ gate, interaction, view }) {
    if (!view) return;
    const form = readSubmittedForm(view);
    await requireMayRun(gate.services, form.command, await gate.callerOf(interaction, roleFreshnessOf(form.command)));
    await interaction.redraw(view.id, renderForm({ ...form, advanced: true }), { hash: view.hash });
  },
};
