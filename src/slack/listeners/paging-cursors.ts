import { z } from 'zod';
import { commandArgsSchema } from '../../changes/plan.ts';
import type { BotServices } from '../../command-kit/services.ts';
import { DAY } from '../../runtime/clock.ts';
import { randomId } from '../../runtime/ids.ts';
import { createExpiringCache } from '../../store/expiring-cache.ts';
import { Refusal } from '../../text/refusal.ts';

const CURSOR_LASTS = DAY;

const cursorSchema = z.object({ command: z.string(), args: commandArgsSchema });

/** The read behind a message's paging, Refresh and Share buttons, which carry only its id. */
type PagingCursor = z.infer<typeof cursorSchema>;

const cursorsOf = ({ store, clock }: BotServices) =>
  createExpiringCache({ db: store.db, clock }, 'cursor', CURSOR_LASTS, cursorSchema);

/** Gives the id for the buttons. */
export async function storePagingCursor(services: BotServices, cursor: PagingCursor): Promise<string> {
  const id = randomId();
  await cursorsOf(services).set(id, cursor);
  return id;
}

export async function requirePagingCursor(services: BotServices, id: string): Promise<PagingCursor> {
  const cursor = await cursorsOf(services).get(id);
  if (!cursor) throw new Refusal('This message is more than a day old. Run the command again.');
  return cursor;
}
