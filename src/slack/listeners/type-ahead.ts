import type { PlainTextOption } from '@slack/types';
import { createCommandScope } from '../../command-kit/context.ts';
import { readFieldsForForm } from '../../command-kit/fields/read-fields.ts';
import { distinctOptions, unlessHidFails } from '../../command-kit/fields/suggestions.ts';
import { requireCommandNamed } from '../../dispatch/catalogue.ts';
import type { Gate } from '../../dispatch/gate.ts';
import { SerialToNameRewriter } from '../../dispatch/system-names-for-serials.ts';
import { SECOND } from '../../runtime/clock.ts';
import { undoSmartPunctuation } from '../../text/typed-text.ts';
import { formMetadataSchema, toSlackOption, USER_GROUP_BLOCK_SUFFIX } from '../blocks/form.ts';
import type { SlackInteraction } from '../interaction.ts';
import { ACK_DEADLINE_MS } from './acks.ts';
import { searchWithoutHidOf } from './forms-without-hid.ts';

export interface TypeAheadQuery {
  metadata: string;
  blockId: string;
  query: string;
}

/** From the keystroke. It leaves a stop's picker time to answer from the bot's records instead. */
const PATIENCE_OF_A_STOP = ACK_DEADLINE_MS - SECOND / 2;

/** The suggestions for a type-ahead select. They are data too, so the person's roles are checked first. */
export async function searchTypeAheadOptions(
  gate: Gate,
  interaction: SlackInteraction,
  { metadata, blockId, query }: TypeAheadQuery,
): Promise<PlainTextOption[]> {
  const { command: name, kept } = formMetadataSchema.parse(JSON.parse(metadata));
  const command = requireCommandNamed(name);
  const { clock } = gate.services;
  const stopWaitingAt = clock.monotonic() + PATIENCE_OF_A_STOP;
  const caller = await gate.admit(interaction, command);

  const control = command.fields[blockId.replace(USER_GROUP_BLOCK_SUFFIX, '')]?.control;
  if (!control || !('search' in control)) return [];
  const scope = { ...createCommandScope(gate.services, 'reading'), timeZone: caller.permissions.person.timeZone };
  // What the form is already about narrows what it offers.
  const { values } = await readFieldsForForm(command.fields, kept, scope);
  const typed = undoSmartPunctuation(query);
  const searching = control.search(typed, scope, values);
  const fromRecords = searchWithoutHidOf(command, control);
  const found = await (fromRecords
    ? unlessHidFails(clock, Math.max(0, stopWaitingAt - clock.monotonic()), searching)
    : searching);
  const isWhole = found !== undefined && scope.reader.gaps.size === 0;
  const options = distinctOptions([...(found ?? []), ...(isWhole ? [] : ((await fromRecords?.(typed, scope)) ?? []))]);
  const naming = new SerialToNameRewriter(scope.reader.systemNames.known);
  return options
    .filter(({ value }) => value.length <= 75)
    .slice(0, 100)
    .map((option) => toSlackOption({ ...option, detail: option.detail && naming.words(option.detail) }));
}
