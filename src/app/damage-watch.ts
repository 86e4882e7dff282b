import { BOT_ACTOR, recordAuditEvent } from '../audit/record.ts';
import { lookAgainAtReadyChanges } from '../changes/guards/freezes.ts';
import { CHANGE_STATES, isUnfinishedState } from '../changes/states.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { DAY } from '../runtime/clock.ts';
import { queueCardRedraws, queueNotice, queueThreadReply } from '../store/outbox-queue.ts';
import type { Tx } from '../store/store.ts';
import { type Document, paragraph } from '../text/document.ts';
import { inlineCode, mention, richText, toPlainText } from '../text/rich-text.ts';
import { countWithNoun } from '../text/words.ts';
import { type DamagedRow, describeDamagedRows, findDamagedRows, LIVE_TABLES } from './find-damaged-rows.ts';

type Services = Pick<CommandServices, 'store' | 'clock' | 'log' | 'access'>;

const keyOf = ({ table, key }: DamagedRow) => ({ table_name: table, row_key: key });

/** Its card then says that it is damaged, and the runner leaves it alone. */
async function setChangeAside(tx: Tx, id: string): Promise<void> {
  const change = await tx
    .selectFrom('changes')
    .select(['requester_id', 'state'])
    .where('id', '=', id)
    .executeTakeFirst();
  if (!change || CHANGE_STATES.some((state) => state === change.state && !isUnfinishedState(state))) return;
  await queueCardRedraws(tx, `change:${id}`, 'decision');
  const title = richText`${mention(change.requester_id)} The record of this change is damaged, so hidbot has set it aside. It sends nothing more for it, and no longer follows it.`;
  await queueThreadReply(tx, `change:${id}`, { title, parts: [] }, 'decision');
}

const damageNotice = (rows: DamagedRow[]): Document => ({
  title: `hidbot has set aside ${countWithNoun(rows.length, 'damaged row')} of its database.`,
  parts: [
    paragraph(describeDamagedRows(rows)),
    paragraph(
      richText`Nothing has been deleted, and everything else goes on. A lock or a freeze that is damaged still holds. ${inlineCode('hidbot doctor')} checks every row.`,
    ),
  ],
});

async function recordDamage({ store, clock, log, access }: Services, extent: 'all' | 'live'): Promise<void> {
  const found = await findDamagedRows(store.db, extent);
  const known = await store.db.selectFrom('damaged_rows').selectAll().execute();
  if (found.length + known.length === 0) return;
  const [wasDamaged, isDamaged] = [
    new Set(known.map(({ table_name, row_key }) => `${table_name} ${row_key}`)),
    new Set(found.map(({ table, key }) => `${table} ${key}`)),
  ];
  const news = found.filter(({ table, key }) => !wasDamaged.has(`${table} ${key}`));
  const mended = known
    .filter(({ table_name }) => extent === 'all' || LIVE_TABLES.includes(table_name))
    .filter(({ table_name, row_key }) => !isDamaged.has(`${table_name} ${row_key}`));
  if (news.length + mended.length === 0) return;
  const administrators = news.length > 0 ? await access.administratorsToTell() : [];

  await store.transact(async (tx) => {
    const now = clock.now();
    for (const row of news) {
      await tx
        .insertInto('damaged_rows')
        .values({ ...keyOf(row), problem: row.problem })
        .execute();
      if (row.table === 'changes') await setChangeAside(tx, row.key);
      if (row.table === 'alerts') await queueCardRedraws(tx, `alert:${row.key}`, 'alert');
    }
    for (const { table_name, row_key } of mended) {
      await tx
        .deleteFrom('damaged_rows')
        .where((row) => row.and({ table_name, row_key }))
        .execute();
      if (table_name === 'changes') await queueCardRedraws(tx, `change:${row_key}`, 'decision');
      if (table_name === 'alerts') await queueCardRedraws(tx, `alert:${row_key}`, 'alert');
    }
    // A freeze that could not be read has put changes off without end.
    if (mended.length > 0) await lookAgainAtReadyChanges(tx, now);
    if (news.length === 0) return;
    const notice = damageNotice(news);
    await recordAuditEvent(tx, now, {
      event: 'damage found',
      actor: BOT_ACTOR,
      summary: toPlainText(notice.title),
      detail: { rows: describeDamagedRows(news) },
    });
    for (const id of administrators) await queueNotice(tx, id, notice, 'decision');
  });
  if (news.length > 0) log.warn({ rows: describeDamagedRows(news) }, 'Damaged rows have been set aside');
}

/** Gives the work for each minute. It reads the rows that the bot is working on and, as a new day begins, all of them. */
export function createDamageWatch(services: Services): () => Promise<void> {
  const today = (): number => Math.floor(services.clock.now() / DAY);
  let lastFullSearch = today();
  return async () => {
    const day = today();
    await recordDamage(services, day === lastFullSearch ? 'live' : 'all');
    lastFullSearch = day;
  };
}
