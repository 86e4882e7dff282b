import { z } from 'zod';
import type { UploadedFile } from '../../command-kit/services.ts';
import { undoSlackFormatting } from '../../text/typed-text.ts';
import { slackFileSchema } from '../blocks/read-submitted-form.ts';

/** A spreadsheet in a message: its file, or cells copied from it, as a table or as text with tabs. */
export type SentSheet = { file: UploadedFile } | { cells: string[][] | string };

/** Those that cannot be read are offered too, as the form says how to save them. */
const SHEET_FILE_NAME = /\.(xls[xm]?|ods|[ct]sv|txt)$/i;

const carrier = z.object({
  text: z.string().catch(''),
  files: z.array(slackFileSchema).catch([]),
  attachments: z.array(z.object({ blocks: z.array(z.unknown()).catch([]) })).catch([]),
});

const tableBlock = z.object({ type: z.literal('table'), rows: z.array(z.array(z.unknown())) });

const cellPart = z.object({
  text: z.string().optional(),
  url: z.string().optional(),
  value: z.number().optional(),
  elements: z.array(z.unknown()).default([]),
});

/** A cell is raw text, a number or rich text, in which Slack may have made a link of a host's name. */
function textOfCell(cell: unknown): string {
  const part = cellPart.safeParse(cell).data;
  return String(part?.text ?? part?.value ?? part?.url ?? part?.elements.map(textOfCell).join('') ?? '');
}

/** Slack sends pasted cells as a table beside the text. Pasted as plain text, they keep their tabs. */
export function readSentSheet(message: unknown): SentSheet | undefined {
  const { text = '', files = [], attachments = [] } = carrier.safeParse(message).data ?? {};
  const file = files.find(({ name }) => SHEET_FILE_NAME.test(name));
  if (file) return { file };

  const [table] = attachments
    .flatMap(({ blocks }) => blocks)
    .flatMap((block) => tableBlock.safeParse(block).data ?? []);
  if (table) return { cells: table.rows.map((row) => row.map(textOfCell)) };

  // Left whole for the CSV reader, as Excel puts quotes round a cell of several lines.
  const cells = text.replace(/^```\n?|\n?```$/g, '').replace(/[^\t\n]+/g, undoSlackFormatting);
  return cells.split('\n').filter((line) => line.includes('\t')).length > 1 ? { cells } : undefined;
}
