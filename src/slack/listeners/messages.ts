import type { Gate } from '../../dispatch/gate.ts';
import { startsWithCommandName } from '../../dispatch/language/thread-replies.ts';
import { attend } from '../attending.ts';
import { tryClaimMessage } from '../duplicate-deliveries.ts';
import { type InteractionServices, SlackInteraction } from '../interaction.ts';
import { findCommandInMessage } from '../messages/find-command.ts';
import { readMessageAge } from '../messages/message-age.ts';
import type { TypedMessage } from '../messages/typed-message.ts';
import type { OverloadGuard } from '../overload-guard.ts';
import { runCommandLine } from './commands.ts';
import { offerImports } from './import-offers.ts';

interface MessageListener {
  gate: Gate;
  overloadGuard: OverloadGuard;
  services: InteractionServices;
}

/** Runs a DM or a mention as a command, once however often Slack delivers it. */
export async function runTypedMessage(
  { gate, overloadGuard, services }: MessageListener,
  message: TypedMessage,
): Promise<void> {
  const { store, clock } = gate.services;
  const { id, personId, teamId, channel, threadTs, inBotDm } = message;
  const origin = { personId, teamId, channel, threadTs, triggerId: id, responseUrl: undefined, typedAsMessage: true };
  const isSheetAlone = message.line === '' || (/\S *\t/.test(message.line) && !startsWithCommandName(message.line));
  const sheet = isSheetAlone ? message.sheet : undefined;
  const typed = sheet && 'cells' in sheet ? sheet.cells : message.line;
  const text = typeof typed === 'string' ? typed : typed.map((row) => row.join('\t')).join('\n');
  const interaction = new SlackInteraction(services, { ...origin, inBotDm, typed: [{ text }] });
  await attend(gate, interaction, async () => {
    if (!(await tryClaimMessage(store.db, id, clock.now()))) return;
    if (sheet) return overloadGuard.command('', () => offerImports(gate, interaction, sheet, message.ts));
    const found = await findCommandInMessage(store.db, message, services.slashCommand);
    if (found) {
      const { line, maySuggest } = found;
      const source = {
        maySuggest,
        isAddressedLoosely: message.mention === 'loosely',
        readMessageAge: () => readMessageAge(services.client, clock, message.sentAt),
      };
      return overloadGuard.command(line, () => runCommandLine(gate, interaction, line, source));
    }
    if (!inBotDm) return;
    // Ephemeral even in a DM, so that it leaves nothing among the person's remarks.
    const title = `hidbot did not take that for a command, so it ran nothing. To run one, begin with @${services.team.botName}.`;
    await new SlackInteraction(services, origin).tell({ title, parts: [] });
  });
}
