import { createHash } from 'node:crypto';
import type { ViewOutput } from '@slack/bolt';
import { z } from 'zod';
import { DAY } from '../../basics/clock.ts';
import { Refusal } from '../../basics/refusal.ts';
import { clip } from '../../basics/words.ts';
import type { Services } from '../../commands/context.ts';
import { expiring } from '../../store/expiring.ts';
import { type Form, fileFieldOf } from '../blocks/form.ts';
import { attachmentIn } from '../blocks/form-state.ts';

// Slack cannot draw a file input with a file in it. So what was read from the file is held here, and the form says so.

const heldFiles = ({ store, clock }: Services) => expiring({ db: store.db, clock }, 'file', DAY, z.array(z.string()));

/** The form, ready to be drawn again without losing its file. */
export async function holdingFile(services: Services, form: Form): Promise<Form> {
  const words = form.args[fileFieldOf(form.command)?.name ?? ''];
  if (!words?.[0]) return form;
  const key = createHash('sha256').update(JSON.stringify(words)).digest('base64url');
  await heldFiles(services).set(key, words);
  return { ...form, held: { name: words[0], key } };
}

/** The form with its file among its arguments: the one just attached, or else the one held from before. */
export async function withFile(services: Services, form: Form, view: ViewOutput): Promise<Form> {
  const field = fileFieldOf(form.command);
  if (!field) return form;
  const having = (words: string[]): Form => ({ ...form, args: { ...form.args, [field.name]: words } });

  const attachment = attachmentIn(view, field.name);
  if (attachment) {
    const name = clip(attachment.name, 100);
    try {
      return having([name, await field.load(await services.files.download(attachment))]);
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(`${name} cannot be used. ${error.message}`) : error;
    }
  }
  if (!form.held || form.command.oneOf?.some((name) => form.args[name]?.length)) return { ...form, held: undefined };
  const words = await heldFiles(services).get(form.held.key);
  if (!words) throw new Refusal(`${form.held.name} is no longer held. Attach it again.`);
  return having(words);
}
