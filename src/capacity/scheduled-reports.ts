import type { Person } from '../access/workspace.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { ResourceFinder } from '../inventory/finder.ts';
import type { InventoryCache } from '../inventory/inventory-cache.ts';
import { POOL_KIND } from '../inventory/kinds/storage.ts';
import { type Clock, HOUR } from '../runtime/clock.ts';
import { queueNotice } from '../store/outbox-queue.ts';
import { readRows } from '../store/readable-rows.ts';
import type { ReadOnlyDb, Store, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { type Document, footnote, table, warning } from '../text/document.ts';
import { CouldNotCheck } from '../text/refusal.ts';
import { countWithNoun } from '../text/words.ts';
import { FORECAST_COLUMNS, loadForecastsSoonestFullFirst } from './forecast-table.ts';
import { nextReportTime, type ReportTimetable, timetableSchema } from './timetable.ts';

const MOST_POOLS = 25;
const WAIT_FOR_HID = HOUR;

interface Reporter {
  store: Store;
  inventory: InventoryCache;
  clock: Clock;
}

interface ReportSchedule {
  channel: string;
  owner: Person;
  timetable: ReportTimetable;
  nextAt: number;
}

export function parseReportScheduleRow({
  channel,
  timetable,
  next_at,
  owner_id,
  owner_name,
}: Tables['report_schedules']): ReportSchedule {
  const parsed = timetableSchema.parse(JSON.parse(timetable));
  // It throws for a time zone or a time that does not exist.
  nextReportTime(parsed, next_at);
  return { channel, owner: { id: owner_id, name: owner_name }, timetable: parsed, nextAt: next_at };
}

export const loadReportSchedules = async (db: ReadOnlyDb): Promise<ReportSchedule[]> =>
  readRows(await db.selectFrom('report_schedules').selectAll().orderBy('channel').execute(), parseReportScheduleRow);

/** Ends a channel's one schedule, and gives it if there was one. */
export async function removeReportSchedule(tx: Tx, channel: string): Promise<ReportSchedule | undefined> {
  const schedule = (await loadReportSchedules(tx)).find((each) => each.channel === channel);
  await tx.deleteFrom('report_schedules').where('channel', '=', channel).execute();
  return schedule;
}

/** Gives the schedule that it replaces, if any. */
export async function setReportSchedule(
  tx: Tx,
  { channel, owner, timetable, nextAt }: ReportSchedule,
): Promise<ReportSchedule | undefined> {
  const replaced = await removeReportSchedule(tx, channel);
  await tx
    .insertInto('report_schedules')
    .values({
      channel,
      timetable: JSON.stringify(timetable),
      next_at: nextAt,
      owner_id: owner.id,
      owner_name: owner.name,
    })
    .execute();
  return replaced;
}

/**
 * A clock that steps back past one run leaves the stored time alone, so that the report is not posted twice. A time
 * beyond the run after that was set by a clock that ran far ahead, and would stop the reports until it came.
 */
async function resetDistantSchedules({ store }: Reporter, now: number): Promise<void> {
  for (const { channel, timetable, nextAt } of await loadReportSchedules(store.db)) {
    const next = nextReportTime(timetable, now);
    if (nextAt <= next || nextAt <= nextReportTime(timetable, next, next)) continue;
    await store.transact((tx) =>
      tx
        .updateTable('report_schedules')
        .set({ next_at: next })
        .where('channel', '=', channel)
        .where('next_at', '=', nextAt)
        .execute(),
    );
  }
}

/** Posts the reports that are due. However many were missed while the bot was down, a channel gets one. */
export async function postDueReports(reporter: Reporter): Promise<void> {
  const { store, clock } = reporter;
  await resetDistantSchedules(reporter, clock.now());
  const due = (await loadReportSchedules(store.db)).filter(({ nextAt }) => nextAt <= clock.now());
  if (due.length === 0) return;
  const report = await readReport(reporter).catch((error: unknown) =>
    error instanceof CouldNotCheck ? error : catchHidFailure(error),
  );

  for (const { channel, owner, timetable, nextAt } of due) {
    if (report instanceof Error && clock.now() - nextAt < WAIT_FOR_HID) continue;
    const document =
      report instanceof Error
        ? { title: 'The capacity report could not be made', parts: [warning(report.message)] }
        : report;
    await store.transact(async (tx) => {
      const { numUpdatedRows } = await tx
        .updateTable('report_schedules')
        .set({ next_at: nextReportTime(timetable, clock.now(), nextAt) })
        .where('channel', '=', channel)
        .where('next_at', '=', nextAt)
        .executeTakeFirstOrThrow();
      if (numUpdatedRows > 0) await queueNotice(tx, channel, document, 'alert', owner.id || undefined);
    });
  }
}

async function readReport({ store, inventory, clock }: Reporter): Promise<Document> {
  const reader = inventory.reader('monitoring');
  const outlooks = await loadForecastsSoonestFullFirst(
    store.db,
    await new ResourceFinder(reader, 'partial').all(POOL_KIND),
    clock.now(),
  );
  const shown = outlooks.length > MOST_POOLS ? `The first ${MOST_POOLS} of ` : '';
  return {
    title: 'Capacity report',
    parts: [
      table(outlooks.slice(0, MOST_POOLS), FORECAST_COLUMNS),
      ...[...reader.gaps].map(warning),
      footnote(`${shown}${countWithNoun(outlooks.length, 'pool')}, by days until full.`),
    ],
  };
}
