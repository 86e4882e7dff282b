import { createHash } from 'node:crypto';
import type { ViewOutput } from '@slack/bolt';
import { z } from 'zod';
import type { Services } from '../../command-kit/services.ts';
import { DAY } from '../../runtime/clock.ts';
import { expiringCache } from '../../store/expiring-cache.ts';
import { Refusal } from '../../text/refusal.ts';
import { truncate } from '../../text/words.ts';
import { type Form, uploadFieldOf } from '../blocks/form.ts';
import { uploadedFileIn } from '../blocks/form-state.ts';

// Slack cannot draw a file input with a file in it. So what was read from the file is held here, and the form says so.

const heldFiles = ({ store, clock }: Services) =>
  expiringCache({ db: store.db, clock }, 'file', DAY, z.array(z.string()));

/** The form, ready to be drawn again without losing its file. */
export async function keepUploadForForm(services: Services, form: Form): Promise<Form> {
  const words = form.args[uploadFieldOf(form.command)?.name ?? ''];
  if (!words?.[0]) return form;
  const key = createHash('sha256').update(JSON.stringify(words)).digest('base64url');
  await heldFiles(services).set(key, words);
  return { ...form, held: { name: words[0], key } };
}

/** The form with its file among its arguments: the one just attached, or else the one held from before. */
export async function loadUploadIntoForm(services: Services, form: Form, view: ViewOutput): Promise<Form> {
  const field = uploadFieldOf(form.command);
  if (!field) return form;
  const having = (words: string[]): Form => ({ ...form, args: { ...form.args, [field.name]: words } });

  const attachment = uploadedFileIn(view, field.name);
  if (attachment) {
    const name = truncate(attachment.name, 100);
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
