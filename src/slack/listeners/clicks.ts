import type { ViewOutput } from '@slack/bolt';
import { describeDoubtAfterRestore, describeWhatStoppingDid } from '../../changes/description.ts';
import { loadChangeOrRefuse } from '../../changes/records/load.ts';
import { requireIsRequester, requireMayApprove } from '../../changes/request/decisions.ts';
import type { BotServices } from '../../command-kit/services.ts';
import { requireCommandNamed } from '../../dispatch/catalogue.ts';
import {
  type ChangeDecision,
  confirmPlan,
  decideChange,
  invocationToGoOn,
  invocationToPlanAgain,
  invocationToUndo,
  planAlternative,
} from '../../dispatch/change-actions.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import type { Gate } from '../../dispatch/gate.ts';
import type { CommandInvocation } from '../../dispatch/invocation.ts';
import { openWhenReady } from '../attending.ts';
import type { ButtonAction } from '../blocks/buttons.ts';
import { changeCard, confirmedChangeMessage, noticeModal, planMessage } from '../blocks/change.ts';
import { planModal, rejectionModal } from '../blocks/decision-modals.ts';
import { renderForm } from '../blocks/form.ts';
import { readSubmittedForm } from '../blocks/read-submitted-form.ts';
import type { SlackInteraction } from '../interaction.ts';
import { runCommandLine, runCommandOrOpenForm } from './commands.ts';
import { requireFormDraft } from './form-drafts.ts';
import { openOfferedImport } from './import-offers.ts';
import { rerunReadCommand } from './page-refresh-share.ts';
import { buildPrefilledForm } from './prefill-form.ts';

export interface ButtonClick {
  gate: Gate;
  interaction: SlackInteraction;
  value: string;
  /** The button is on a message that only this person sees, which the outbox does not keep current. */
  onPrivateAnswer: boolean;
  view: ViewOutput | undefined;
}

/** A click that moves a change. The card follows by itself. */
const deciding =
  (decision: ChangeDecision) =>
  async ({ gate, interaction, value, onPrivateAnswer }: ButtonClick): Promise<void> => {
    const change = await interaction.withProgress(decideChange(gate, interaction, decision, value));
    if (onPrivateAnswer) await interaction.replace(changeCard(change));
  };

/** A click that asks for a command, which is worked out from the button's value. */
const asking =
  (invocationOf: (services: BotServices, value: string) => Promise<CommandInvocation>) =>
  async ({ gate, interaction, value }: ButtonClick): Promise<void> =>
    runCommandOrOpenForm(gate, interaction, await invocationOf(gate.services, value));

/** The buttons whose value is a change's id. */
export const CHANGE_CLICK_HANDLERS = {
  approve: deciding('approve'),
  withdraw: deciding('withdraw'),
  'confirm-again': deciding('confirm-again'),
  'stop-following': deciding('stop-following'),
  'check-again': deciding('check-again'),
  'plan-again': asking(invocationToPlanAgain),
  undo: asking(invocationToUndo),

  async confirm({ gate, interaction, value }) {
    const planned = await loadChangeOrRefuse(gate.services.store.db, value);
    if (!planned.request.confirmByName || planned.state !== 'planned')
      return interaction.replace(
        confirmedChangeMessage(await interaction.withProgress(confirmPlan(gate, interaction, value))),
      );
    const making = gate.callerOf(interaction).then((caller) => {
      requireIsRequester(planned, caller, 'confirm it');
      return planModal(planned, interaction.slashCommand);
    });
    await openWhenReady(gate, interaction, formTitleOf(planned.request.command), making, value);
  },

  async cancel({ gate, interaction, value }) {
    const change = await interaction.withProgress(decideChange(gate, interaction, 'withdraw', value));
    const title = `Cancelled: ${change.request.plan.title}. ${describeWhatStoppingDid(change)}`;
    await interaction.replace({ title, parts: describeDoubtAfterRestore(change) });
  },

  async reject({ gate, interaction, value }) {
    const change = await loadChangeOrRefuse(gate.services.store.db, value);
    const making = gate.callerOf(interaction).then(async (caller) => {
      await requireMayApprove(gate.services, change, caller, 'reject');
      return rejectionModal(change, interaction);
    });
    await openWhenReady(gate, interaction, 'Reject request', making, value);
  },

  async instead({ gate, interaction, value, view }) {
    const change = await interaction.withProgress(planAlternative(gate, interaction, value));
    if (!change) return;
    await (view
      ? interaction.redraw(view.id, planModal(change, interaction.slashCommand))
      : interaction.replace(planMessage(change)));
  },

  /** The file goes by DM, so the plan or the card stays where it is. */
  async 'list-all'({ gate, interaction, value, view }) {
    const invocation = { command: requireCommandNamed('change items'), args: { change: [value], csv: ['true'] } };
    const { result } = await interaction.withProgress(gate.run(interaction, invocation));
    if (result.kind !== 'answer') return;
    const shown =
      view && (await interaction.open(noticeModal('Full list', result.answer, interaction.slashCommand), 'on top'));
    if (typeof shown !== 'string') await interaction.tell(result.answer);
  },

  async edit({ gate, interaction, value, view }) {
    const { request } = await loadChangeOrRefuse(gate.services.store.db, value);
    // The form needs HID. If it cannot be made, the plan must still be there to confirm.
    const invocation = { command: requireCommandNamed(request.command), args: request.args };
    const form = await interaction.withProgress(buildPrefilledForm(gate, interaction, invocation));
    await decideChange(gate, interaction, 'discard', value);
    if (view) await interaction.redraw(view.id, form);
  },
} satisfies Partial<Record<ButtonAction, (click: ButtonClick) => Promise<void>>>;

export const CLICK_HANDLERS: Record<ButtonAction, (click: ButtonClick) => Promise<void>> = {
  ...CHANGE_CLICK_HANDLERS,
  run: ({ gate, interaction, value }) => runCommandLine(gate, interaction, value),
  page: ({ gate, interaction, value }) => rerunReadCommand(gate, interaction, value, 'page'),
  refresh: ({ gate, interaction, value }) => rerunReadCommand(gate, interaction, value, 'refresh'),
  share: ({ gate, interaction, value }) => rerunReadCommand(gate, interaction, value, 'share'),
  import: ({ gate, interaction, value }) => openOfferedImport(gate, interaction, value),

  'go-on': asking((services, value) => {
    const [id = '', index] = value.split(':');
    return invocationToGoOn(services, id, Number(index));
  }),

  async 'open-form'({ gate, interaction, value }) {
    await runCommandOrOpenForm(gate, interaction, await requireFormDraft(gate, interaction, value));
  },

  async advanced({ gate, interaction, view }) {
    if (!view) return;
    const form = readSubmittedForm(view);
    await interaction.withProgress(gate.admit(interaction, form.command));
    await interaction.redraw(view.id, renderForm({ ...form, advanced: true }, interaction.slashCommand), {
      hash: view.hash,
    });
  },
};
