import { paragraph } from '../../basics/document.ts';
import { newId } from '../../basics/ids.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import type { Args } from '../../changes/plan.ts';
import { commandNamed } from '../../commands/catalogue.ts';
import { scopeFor } from '../../commands/context.ts';
import { readForForm } from '../../commands/fields/reading.ts';
import type { Invocation } from '../../commands/parser.ts';
import type { FormOffer, Reception } from '../reception.ts';
import type { Visit } from '../visit.ts';

/** In a command that takes a secret, a value that its field refuses may be the secret in the wrong place. */
async function safeToStore(reception: Reception, visit: Visit, { command, args }: Invocation): Promise<Args> {
  if (!Object.values(command.fields).some(({ secret }) => secret)) return args;
  const { timeZone } = (await reception.callerOf(visit)).standing.person;
  const { problems } = await readForForm(command.fields, args, { ...scopeFor(reception.desk, 'reading'), timeZone });
  return Object.fromEntries(Object.entries(args).filter(([name]) => !problems[name]));
}

/** Stores what was typed for a form that did not open, behind a button that carries only an id. */
export async function offerDraft(reception: Reception, visit: Visit, invocation: Invocation): Promise<FormOffer> {
  const { name } = invocation.command;
  const id = newId();
  const args = await safeToStore(reception, visit, invocation);
  await reception.drafts.set(id, { command: name, args, personId: visit.personId });
  return {
    parts: [paragraph(say`Open it from here, or type the whole command. See ${code(`/hid ${name} --help`)}.`)],
    buttons: [{ label: 'Open form', action: 'open-form', value: id, style: 'primary' }],
  };
}

export async function loadDraft(reception: Reception, visit: Visit, id: string): Promise<Invocation> {
  const draft = await reception.drafts.get(id);
  if (draft?.personId !== visit.personId) throw new Refusal('What you typed is no longer kept. Run the command again.');
  return { command: commandNamed(draft.command), args: draft.args, form: true };
}
