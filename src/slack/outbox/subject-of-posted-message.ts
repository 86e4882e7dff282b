import type { ReadOnlyDb } from '../../store/store.ts';
import { parseCardSubject } from './queued-messages.ts';

export type SubjectOfPostedMessage = ReturnType<typeof parseCardSubject>;

/** What a message is about, if the outbox posted it. */
export async function loadSubjectOfPostedMessage(
  db: ReadOnlyDb,
  channel: string,
  ts: string,
): Promise<SubjectOfPostedMessage | undefined> {
  const posted = await db
    .selectFrom('outbox')
    .select('subject')
    .where('ts', '=', ts)
    .where('channel', '=', channel)
    .limit(1)
    .executeTakeFirst();
  return posted && parseCardSubject(posted);
}
