import type { ModalView } from '@slack/types';
import type { Command } from '../../command-kit/declaration.ts';
import { ALL_COMMANDS, requireCommandNamed } from '../../dispatch/catalogue.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import type { Gate } from '../../dispatch/gate.ts';
import { toPastedCells } from '../../spreadsheets/write-csv.ts';
import { footnote } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { truncate } from '../../text/words.ts';
import { openWhenReady } from '../attending.ts';
import { MAX_INPUT_LENGTH, uploadFieldOf } from '../blocks/form.ts';
import type { SlackInteraction } from '../interaction.ts';
import { readSentSheet, type SentSheet } from '../messages/sent-sheet.ts';
import { holdFile, pasteFieldNameOf } from './files-uploaded-in-forms.ts';
import { buildPrefilledForm } from './prefill-form.ts';

// A sheet may have columns that must not be stored. So a button names the message, which is read again at the click.

async function requireCellsFitForm(cells: string[][] | string): Promise<string> {
  const text = typeof cells === 'string' ? cells : await toPastedCells(cells);
  if (text.length >= MAX_INPUT_LENGTH)
    throw new Refusal('That is more cells than an import takes when they are pasted. Send them as a file.');
  return text;
}

/** Answers a spreadsheet that came with no command, with a button for each import that the person may run. */
export async function offerImports(gate: Gate, interaction: SlackInteraction, sheet: SentSheet, ts: string) {
  gate.countCommand(interaction);
  const imports = ALL_COMMANDS.filter(uploadFieldOf);
  const admitted = await interaction.withProgress(
    Promise.allSettled(imports.map((command) => gate.admit(interaction, command))),
  );
  const allowed = imports.filter((_, index) => admitted[index]?.status === 'fulfilled');
  if (allowed.length === 0) throw admitted.find((each) => each.status === 'rejected')?.reason;
  if ('cells' in sheet) await requireCellsFitForm(sheet.cells);

  await interaction.tell({
    title: `Import ${'file' in sheet ? truncate(sheet.file.name, 100) : 'these cells'}?`,
    parts: [footnote('You will see a plan before anything is changed.')],
    buttons: allowed.map(({ name }) => ({ label: formTitleOf(name), action: 'import', value: `${ts}:${name}` })),
  });
}

async function buildImportForm(
  gate: Gate,
  interaction: SlackInteraction,
  command: Command,
  ts: string,
): Promise<ModalView> {
  await gate.admit(interaction, command);
  const sheet = readSentSheet(await interaction.readOwnMessage(ts));
  if (!sheet) throw new Refusal('Your message no longer has a file or cells. Send them again.');
  if ('file' in sheet)
    return buildPrefilledForm(gate, interaction, { command, args: {} }, await holdFile(gate.services, sheet.file));
  const args = { [pasteFieldNameOf(command) ?? '']: [await requireCellsFitForm(sheet.cells)] };
  return buildPrefilledForm(gate, interaction, { command, args });
}

/** Opens the import that a button of `offerImports` stands for, with the sheet in it. */
export async function openOfferedImport(gate: Gate, interaction: SlackInteraction, value: string): Promise<void> {
  const [ts = '', name = ''] = value.split(':');
  const command = requireCommandNamed(name);
  interaction.attempted = { command, args: {} };
  gate.countCommand(interaction);
  await openWhenReady(gate, interaction, formTitleOf(name), buildImportForm(gate, interaction, command, ts));
}
