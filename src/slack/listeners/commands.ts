import { facts, footnote, warning } from '../../basics/document.ts';
import { newId } from '../../basics/ids.ts';
import { Refusal } from '../../basics/refusal.ts';
import { channel, say } from '../../basics/text.ts';
import type { Change } from '../../changes/change.ts';
import { scheduleOf } from '../../changes/description.ts';
import { commandNamed } from '../../commands/catalogue.ts';
import { type Answer, isComplete } from '../../commands/command.ts';
import type { Caller } from '../../commands/context.ts';
import { perform, type Result } from '../../commands/dispatch.ts';
import { commandHelp, help, mayRun, menu } from '../../commands/help.ts';
import { type Invocation, parse } from '../../commands/parser.ts';
import type { Button } from '../blocks/buttons.ts';
import { buttonsFor, planMessage } from '../blocks/change.ts';
import type { Content } from '../blocks/document.ts';
import type { Reception } from '../reception.ts';
import type { Visit } from '../visit.ts';
import { offerDraft } from './drafts.ts';
import { filledForm } from './forms.ts';

/** Runs a command line, whether it was typed or came from a button. */
export async function runLine(reception: Reception, visit: Visit, line: string): Promise<void> {
  const { desk } = reception;
  reception.countCommand(visit);
  const parsed = parse(line);
  if (parsed.kind === 'command') return run(reception, visit, parsed);

  const caller = await reception.callerOf(visit);
  const answer =
    parsed.kind === 'menu'
      ? await menu(desk, caller.standing)
      : parsed.command
        ? commandHelp(parsed.command, caller)
        : await help(desk, caller, parsed.resource);
  await visit.tell({ ...answer, buttons: nextSteps(answer, caller) });
}

export async function run(reception: Reception, visit: Visit, invocation: Invocation): Promise<void> {
  const { command, args } = invocation;
  if (command.kind !== 'read' && (invocation.form || !isComplete(command, args))) {
    const offer = () => offerDraft(reception, visit, invocation);
    return reception.openWhenReady(visit, command.name, filledForm(reception, visit, invocation), undefined, offer);
  }
  const caller = await reception.callerOf(visit);
  const result = await perform(reception.desk, invocation, caller, visit.triggerId);
  await visit.tell(await contentFor(reception, invocation, result, caller));
}

export function nextSteps({ next = [], change }: Answer, caller: Caller): Button[] {
  const allowed = next.filter(({ line }) => {
    const parsed = parse(line);
    return parsed.kind !== 'command' || mayRun(caller, parsed.command);
  });
  const steps = allowed.map(({ label, line }): Button => ({ label, action: 'run', value: line }));
  return [...(change ? buttonsFor(change) : []), ...steps];
}

/** Says where a change has gone, once it is confirmed. */
export function receiptFor({ state, request }: Change): Content {
  const { plan, cardIn, askedIn, notices } = request;
  const verb = state === 'awaiting approval' ? 'Sent for approval' : 'Confirmed';
  return {
    title: say`${verb}: ${plan.title}${cardIn === askedIn ? '' : say`. Its card is in ${channel(cardIn)}.`}`,
    parts: [facts({ Runs: scheduleOf(request) }), ...notices.map(warning)],
  };
}

export async function contentFor(
  reception: Reception,
  { command, args }: Invocation,
  result: Result,
  caller: Caller,
): Promise<Content> {
  if (result.kind !== 'answer') return result.kind === 'plan' ? planMessage(result.change) : receiptFor(result.change);
  const { answer } = result;
  const buttons = nextSteps(answer, caller);
  if (command.kind !== 'read' || command.open || answer.sent) return { ...answer, buttons };

  const cursor = newId();
  await reception.cursors.set(cursor, { command: command.name, args });
  const { number = 1, of = 1 } = answer.page ?? {};
  const button = (label: string, action: Button['action'], page: number): Button => ({
    label,
    action,
    value: `${cursor}:${page}`,
  });
  return {
    ...answer,
    buttons: [
      ...(number > 1 ? [button('Previous', 'page', number - 1)] : []),
      ...(number < of ? [button('Next', 'page', number + 1)] : []),
      ...buttons,
      button('Refresh', 'refresh', number),
      button('Share', 'share', number),
    ],
  };
}

/** Runs the read behind a message again, at the page that the button names. */
export async function revisit(
  reception: Reception,
  visit: Visit,
  value: string,
  how: 'page' | 'refresh' | 'share',
): Promise<void> {
  reception.countCommand(visit);
  const [cursor = '', page = '1'] = value.split(':');
  const stored = await reception.cursors.get(cursor);
  if (!stored) throw new Refusal('This message is more than a day old. Run the command again.');

  const invocation = {
    command: commandNamed(stored.command),
    args: { ...stored.args, page: [page] },
    refresh: how === 'refresh',
  };
  const caller = await reception.callerOf(visit);
  const result = await perform(reception.desk, invocation, caller, visit.triggerId);
  if (how !== 'share' || result.kind !== 'answer')
    return visit.replace(await contentFor(reception, invocation, result, caller));

  const { title, parts } = result.answer;
  await visit.share({ title, parts: [...parts, footnote(`Shared by ${caller.standing.person.name}`)] });
}
