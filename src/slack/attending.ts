import type { ModalView } from '@slack/types';
import type { Gate } from '../dispatch/gate.ts';
import { SECOND } from '../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import { noticeModal } from './blocks/change.ts';
import type { MessageContent } from './blocks/document.ts';
import { slackErrorSuffix } from './failures.ts';
import { isTriggerFailure, type SlackInteraction } from './interaction.ts';
import { progressNotice } from './progress-notices.ts';

/** What is offered in place of a form that did not open. */
export type UnopenedFormFallback = Pick<MessageContent, 'parts' | 'buttons'>;

const samePress = ({ pressed }: SlackInteraction): UnopenedFormFallback => ({
  parts: [],
  buttons: pressed ? [{ ...pressed, label: 'Open form', style: 'primary' }] : [],
});

/** Leaves time to open a modal inside its trigger's 3 s. */
const PATIENCE = SECOND;

/** Runs the work, and tells the person if it is refused or fails. */
export async function attend(
  gate: Gate,
  interaction: SlackInteraction,
  work: () => Promise<void>,
  changeId?: string,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    await interaction.tell({ icon: '⚠️', title: await gate.explain(interaction, error, changeId), parts: [] });
  }
}

/**
 * Opens a modal whose making may outlast its trigger: if it is slow, a loading modal holds its place.
 * If none opens, the person gets a button, whose click brings a new trigger.
 */
export async function openWhenReady(
  gate: Gate,
  interaction: SlackInteraction,
  title: string,
  making: Promise<ModalView>,
  changeId?: string,
  offer: () => Promise<UnopenedFormFallback> = async () => samePress(interaction),
): Promise<void> {
  if (interaction.typedAsMessage) {
    // The form is made only for its refusals, such as of a missing role or a stray secret.
    await interaction.withProgress(making);
    return interaction.tell({ icon: '📝', title: 'This command needs its form.', ...(await offer()) });
  }
  const early = await withTimeout(gate.services.clock, PATIENCE, making);
  const opened = await interaction.open(
    early === TIMEOUT_SENTINEL
      ? noticeModal(title, progressNotice(interaction.progress), interaction.slashCommand)
      : early,
  );
  if (typeof opened !== 'string') {
    // What the form would have refused, such as a stray secret, is refused before anything is kept.
    await making;
    const why = isTriggerFailure(opened)
      ? 'The form did not open in time.'
      : `Slack did not open the form${slackErrorSuffix(opened)}.`;
    return interaction.tell({ icon: '⚠️', title: why, ...(await offer()) });
  }
  if (early !== TIMEOUT_SENTINEL) return;
  const notices = interaction.noticesInModal(opened, title);
  const view = await interaction
    .withProgress(making, undefined, notices)
    .catch(async (error: unknown) =>
      noticeModal(
        title,
        { icon: '⚠️', title: await gate.explain(interaction, error, changeId), parts: [] },
        interaction.slashCommand,
      ),
    );
  await interaction.redraw(opened, view);
}
