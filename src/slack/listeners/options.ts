import type { PlainTextOption } from '@slack/types';
import { commandNamed } from '../../commands/catalogue.ts';
import { scopeFor } from '../../commands/context.ts';
import { admit } from '../../commands/dispatch.ts';
import { readForForm } from '../../commands/fields/reading.ts';
import { straightened } from '../../commands/typing.ts';
import { formMetadata, slackOption, USER_GROUP } from '../blocks/form.ts';
import type { Reception } from '../reception.ts';
import type { Visit } from '../visit.ts';

export interface Lookup {
  metadata: string;
  blockId: string;
  query: string;
}

/** The suggestions for a type-ahead select. They are data too, so the person's roles are checked first. */
export async function suggestions(
  reception: Reception,
  visit: Visit,
  { metadata, blockId, query }: Lookup,
): Promise<PlainTextOption[]> {
  const { command: name, kept } = formMetadata.parse(JSON.parse(metadata));
  const command = commandNamed(name);
  const caller = await reception.callerOf(visit);
  await admit(reception.desk, command, caller);

  const control = command.fields[blockId.replace(USER_GROUP, '')]?.control;
  if (!control || !('search' in control)) return [];
  const scope = { ...scopeFor(reception.desk, 'reading'), timeZone: caller.standing.person.timeZone };
  // What the form is already about narrows what it offers.
  await readForForm(command.fields, kept, scope);
  const options = await control.search(straightened(query), scope);
  return options
    .filter(({ value }) => value.length <= 75)
    .slice(0, 100)
    .map(slackOption);
}
