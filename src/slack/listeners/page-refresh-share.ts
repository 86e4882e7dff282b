import { requireCommandNamed } from '../../dispatch/catalogue.ts';
import type { Gate } from '../../dispatch/gate.ts';
import { footnote } from '../../text/document.ts';
import type { SlackInteraction } from '../interaction.ts';
import { runCommandShowingProgress } from './commands.ts';
import { requirePagingCursor } from './paging-cursors.ts';
import { buildResultMessageWithCursor } from './result-messages.ts';

/** Runs the read behind a message again, at the page that the button names. */
export async function rerunReadCommand(
  gate: Gate,
  interaction: SlackInteraction,
  value: string,
  how: 'page' | 'refresh' | 'share',
): Promise<void> {
  const [cursor = '', page = '1'] = value.split(':');
  const stored = await requirePagingCursor(gate.services, cursor);

  const invocation = {
    command: requireCommandNamed(stored.command),
    args: { ...stored.args, page: [page] },
    refresh: how === 'refresh',
  };
  const { caller, result } = await runCommandShowingProgress(gate, interaction, invocation);
  if (how !== 'share' || result.kind !== 'answer')
    return interaction.replace(await buildResultMessageWithCursor(gate, invocation, result, caller));

  const { title, parts } = result.answer;
  await interaction.share({ title, parts: [...parts, footnote(`Shared by ${caller.permissions.person.name}`)] });
}
