import { type CommandCaller, createCommandScope } from '../command-kit/context.ts';
import { requireValidFields } from '../command-kit/fields/read-fields.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { type Document, warning } from '../text/document.ts';
import { type CommandInvocation, withoutUnmatchedBareWord } from './invocation.ts';
import { planChange } from './planner.ts';
import { SerialToNameRewriter } from './system-names-for-serials.ts';

const INCOMPLETE = warning('This is incomplete: it leaves out the servers that have not answered yet.');

/**
 * What a command would answer from the servers heard so far. It is only for a command that is already running, whose
 * caller has therefore been admitted. It stores nothing and sends nothing, and throws whatever the command would.
 */
export async function partialAnswerSoFar(
  services: CommandServices,
  invocation: CommandInvocation,
  caller: CommandCaller,
): Promise<Document | undefined> {
  const { command, args, refresh } = invocation;
  const { timeZone } = caller.permissions.person;
  if (command.kind === 'change') {
    const { title, parts } = (await planChange(services, command, args, timeZone, 'preview')).plan;
    return { title, parts: [...parts, INCOMPLETE] };
  }
  // Whoever presses Refresh has seen what the map holds, and wants something newer.
  if (command.kind !== 'read' || refresh) return undefined;
  const scope = createCommandScope(services, 'preview', 'partial');
  const { values } = await requireValidFields(command.fields, args, { ...scope, timeZone });
  const found = await command.read({ ...values, csv: false }, { ...scope, ...caller });
  const answer = withoutUnmatchedBareWord(invocation, found);
  const { title, parts } = (scope.reader.gaps.size > 0 && answer.hedged) || answer;
  const naming = new SerialToNameRewriter(scope.reader.systemNames.known);
  return { title: naming.text(title), parts: [...parts.map(naming.part), INCOMPLETE] };
}
