import { createHash } from 'node:crypto';
import type { ViewOutput } from '@slack/bolt';
import { z } from 'zod';
import type { CommandArgs } from '../../changes/plan.ts';
import type { Command } from '../../command-kit/declaration.ts';
import { type CommandServices, PASTED_SHEET_NAME } from '../../command-kit/services.ts';
import { DAY } from '../../runtime/clock.ts';
import { SheetQuestions, UnansweredQuestionsRefusal } from '../../spreadsheets/clarifying-questions.ts';
import { createExpiringCache } from '../../store/expiring-cache.ts';
import { Refusal } from '../../text/refusal.ts';
import { truncate } from '../../text/words.ts';
import { type CommandForm, MAX_INPUT_LENGTH, uploadFieldOf } from '../blocks/form.ts';
import { uploadedFileIn } from '../blocks/read-submitted-form.ts';

// Slack cannot draw a file input with a file in it. So what was read from the file is held here, and the form says so.
// A file that raises questions is fetched again with the answers, so that columns which are not used are never stored.

const heldFile = z.union([z.array(z.string()), z.object({ name: z.string(), size: z.number(), url: z.string() })]);

const heldFiles = ({ store, clock }: CommandServices) =>
  createExpiringCache({ db: store.db, clock }, 'file', DAY, heldFile);

/** Holds what was read from a file, or where in Slack it is. */
export async function holdFile(
  services: CommandServices,
  file: z.infer<typeof heldFile>,
): Promise<CommandForm['held']> {
  const name = Array.isArray(file) ? file[0] : file.name;
  if (!name) return undefined;
  const key = createHash('sha256').update(JSON.stringify(file)).digest('base64url');
  await heldFiles(services).set(key, file);
  return { name: truncate(name, 100), key };
}

/** The form, ready to be drawn again without losing its file. */
export async function keepUploadForForm(services: CommandServices, form: CommandForm): Promise<CommandForm> {
  const words = form.args[uploadFieldOf(form.command)?.name ?? ''];
  const kept = (form.questions?.asked.length && form.upload) || words;
  return { ...form, held: (kept && (await holdFile(services, kept))) ?? form.held };
}

/** The form with its file: the one just attached, or else the one held from before. */
export async function loadUploadOfForm(
  services: CommandServices,
  form: CommandForm,
  view: ViewOutput,
): Promise<CommandForm> {
  const field = uploadFieldOf(form.command);
  if (!field) return form;
  const upload = uploadedFileIn(view, field.name);
  if (upload) return { ...form, upload };
  if (!form.held || form.command.oneOf?.some((name) => form.args[name]?.length)) return { ...form, held: undefined };
  const kept = await heldFiles(services).get(form.held.key);
  if (!kept) throw new Refusal(`${form.held.name} is no longer held. Attach it again.`);
  return Array.isArray(kept) ? { ...form, args: { ...form.args, [field.name]: kept } } : { ...form, upload: kept };
}

const askForAnswers = ({ message }: UnansweredQuestionsRefusal): Refusal =>
  new Refusal(`Nothing is planned yet. ${message} Answer below, or correct the sheet.`);

/** The form with what its file holds among its arguments. */
export async function downloadUploadIntoForm(services: CommandServices, form: CommandForm): Promise<CommandForm> {
  const { command, upload, questions = new SheetQuestions() } = form;
  const field = uploadFieldOf(command);
  if (!field || !upload) return form;
  const name = truncate(upload.name, 100);
  try {
    const content = await field.load(await services.files.download(upload), questions);
    return { ...form, args: { ...form.args, [field.name]: [name, content] } };
  } catch (error) {
    if (error instanceof UnansweredQuestionsRefusal) throw askForAnswers(error);
    throw error instanceof Refusal ? new Refusal(`${name} cannot be used. ${error.message}`) : error;
  }
}

/** The field that takes rows in place of the command's file. */
export function pasteFieldNameOf(command: Command): string | undefined {
  const file = uploadFieldOf(command);
  return file && command.oneOf?.find((name) => name !== file.name);
}

/** Pasted rows that were passed on as a file go back into their box, with the answers written in, to be edited there. */
export async function withPastedRowsRestored(command: Command, args: CommandArgs): Promise<CommandArgs> {
  const [field, pasteName] = [uploadFieldOf(command), pasteFieldNameOf(command)];
  if (!field || !pasteName) return args;
  const { [field.name]: [name, loaded] = [], ...others } = args;
  const text = name === PASTED_SHEET_NAME && loaded ? await field.toPastedRows(loaded) : undefined;
  return text ? { ...others, [pasteName]: [text] } : args;
}

/** Pasted rows that raise questions are read here, where the answers are, and are passed on as a file would be. */
export async function applyAnswersToPastedRows(
  { command, questions }: CommandForm,
  args: CommandArgs,
): Promise<CommandArgs> {
  const field = uploadFieldOf(command);
  const pasteName = pasteFieldNameOf(command) ?? '';
  const { [pasteName]: [text] = [], ...others } = args;
  if (!field || !questions || !text || args[field.name] || text.length >= MAX_INPUT_LENGTH) return args;
  try {
    const content = await field.load(Buffer.from(text), questions);
    return questions.asked.length > 0 ? { ...others, [field.name]: [PASTED_SHEET_NAME, content] } : args;
  } catch (error) {
    if (error instanceof UnansweredQuestionsRefusal) throw askForAnswers(error);
    // With nothing asked, the field refuses the rows itself, and the reason is shown beside them.
    if (error instanceof Refusal && questions.asked.length === 0) return args;
    throw error;
  }
}
