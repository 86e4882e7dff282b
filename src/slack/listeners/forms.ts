import type { ModalView } from '@slack/types';
import { Refusal } from '../../basics/refusal.ts';
import type { Args } from '../../changes/plan.ts';
import type { ChangeCommand } from '../../commands/command.ts';
import { scopeFor } from '../../commands/context.ts';
import { admit } from '../../commands/dispatch.ts';
import type { FieldScope } from '../../commands/fields/field.ts';
import { readForForm } from '../../commands/fields/reading.ts';
import type { Invocation } from '../../commands/parser.ts';
import { digestOf, type Form, formFor } from '../blocks/form.ts';
import type { Reception } from '../reception.ts';
import type { Visit } from '../visit.ts';

/** A command's form, holding what was typed, with a note under whatever was wrong with it. */
export async function filledForm(
  reception: Reception,
  visit: Visit,
  { command, args: typed }: Invocation,
): Promise<ModalView> {
  const caller = await reception.callerOf(visit);
  await admit(reception.desk, command, caller);
  const scope = { ...scopeFor(reception.desk, 'changing'), timeZone: caller.standing.person.timeZone };
  const { args, stage } =
    command.kind === 'change' ? await withCurrentValues(command, typed, scope) : { args: typed, stage: undefined };
  const { chosen, problems } = await readForForm(command.fields, args, scope);
  // A current value that breaks one of the bot's rules is not the person's mistake.
  const reasons = Object.entries(problems).flatMap(([name, { text }]) => (typed[name] ? [[name, text]] : []));
  const atOnce = command.kind !== 'change' || (command.atOnceFor?.(caller.standing) ?? false);
  return formFor({
    command,
    channel: visit.channel,
    atOnce,
    args,
    stage,
    chosen,
    problems: Object.fromEntries(reasons),
  });
}

async function withCurrentValues(
  { prefill, fields }: ChangeCommand,
  typed: Args,
  scope: FieldScope,
): Promise<Pick<Form, 'args' | 'stage'>> {
  if (!prefill) return { args: typed };
  const asking = { args: typed, stage: { step: 'subject' } } as const;
  const subject = Object.entries(fields).filter(([name]) => prefill.subject.includes(name));
  const { problems } = await readForForm(Object.fromEntries(subject), typed, scope);
  if (subject.some(([name, { required }]) => problems[name] || (required && !typed[name]?.length))) return asking;
  try {
    const { title, args, current } = await prefill.load(scope);
    const opened = Object.fromEntries(Object.entries(current).map(([name, words]) => [name, digestOf(words)]));
    return { args: { ...current, ...typed, ...args }, stage: { step: 'settings', title, opened } };
  } catch (error) {
    if (error instanceof Refusal && error.field) return asking;
    throw error;
  }
}
