import { ALL_COMMANDS } from '../../dispatch/catalogue.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { type InteractionServices, SlackInteraction } from '../interaction.ts';
import type { InteractionGate } from '../interaction-gate.ts';
import { commandLineFromThreadReply } from '../messages/command-in-card-thread.ts';
import { isFirstToClaimMessage } from '../messages/duplicate-events.ts';
import type { TypedMessage } from '../messages/typed-message.ts';
import { subjectOfPostedMessage } from '../outbox/subject-of-posted-message.ts';
import type { OverloadGuard } from '../overload-guard.ts';
import { runCommandLine } from './commands.ts';

interface MessageListener {
  gate: InteractionGate;
  overloadGuard: OverloadGuard;
  services: InteractionServices;
}

const TAKEN_FOR_CHAT = 'hidbot did not take that for a command, so it ran nothing. To run one, begin with @hidbot.';

function startsWithCommandName(line: string): boolean {
  const words = `${line.toLowerCase().replace(/\s+/g, ' ')} `;
  return ['help', ...ALL_COMMANDS.map(({ name }) => name)].some((name) => words.startsWith(`${name} `));
}

/** The command that a message stands for, or undefined if it is chat. */
async function commandLineIn(db: ReadOnlyDb, message: TypedMessage): Promise<string | undefined> {
  const { channel, threadTs, mention, line } = message;
  if (mention === 'in passing') return undefined;
  const subject = threadTs === undefined ? undefined : await subjectOfPostedMessage(db, channel, threadTs);
  if (!subject) return line;
  // People write remarks under a card, even in a DM, and the parser's looser wordings could read one as a command.
  const meantAsCommand = mention === 'at an end' || startsWithCommandName(line);
  return commandLineFromThreadReply(line, subject) ?? (meantAsCommand ? line : undefined);
}

/** Runs a DM or a mention as a command, once however often Slack delivers it. */
export async function runTypedMessage(
  { gate, overloadGuard, services }: MessageListener,
  message: TypedMessage,
): Promise<void> {
  const { store, clock } = gate.services;
  const { id, personId, teamId, channel, threadTs, inBotDm } = message;
  const origin = { personId, teamId, channel, threadTs, triggerId: id, responseUrl: undefined, typedAsMessage: true };
  const interaction = new SlackInteraction(services, { ...origin, inBotDm });
  await gate.attend(interaction, async () => {
    if (!(await isFirstToClaimMessage(store.db, id, clock.now()))) return;
    const line = await commandLineIn(store.db, message);
    if (line !== undefined) return overloadGuard.command(line, () => runCommandLine(gate, interaction, line));
    // Ephemeral even in a DM, so that it leaves nothing among the person's remarks.
    await new SlackInteraction(services, origin).tell({ title: TAKEN_FOR_CHAT, parts: [] });
  });
}
