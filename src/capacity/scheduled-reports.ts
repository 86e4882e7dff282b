import { catchHidFailure } from '../hid/errors.ts';
import { ResourceFinder } from '../inventory/finder.ts';
import type { InventoryCache } from '../inventory/inventory-cache.ts';
import { POOL_KIND } from '../inventory/kinds/storage.ts';
import { type Clock, HOUR } from '../runtime/clock.ts';
import { queueNotice } from '../store/outbox-queue.ts';
import { loadPastSubscribersOf } from '../store/past-subscribers.ts';
import { readRows } from '../store/readable-rows.ts';
import type { ReadOnlyDb, Store, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { type Document, footnote, table, warning } from '../text/document.ts';
import { CouldNotCheck } from '../text/refusal.ts';
import { countWithNoun } from '../text/words.ts';
import { FORECAST_COLUMNS, loadForecastsSoonestFullFirst } from './report-columns-and-order.ts';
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
  timetable: ReportTimetable;
  nextAt: number;
}

export function parseReportScheduleRow({ channel, timetable, next_at }: Tables['report_schedules']): ReportSchedule {
  const parsed = timetableSchema.parse(JSON.parse(timetable));
  // It throws for a time zone or a time that does not exist.
  nextReportTime(parsed, next_at);
  return { channel, timetable: parsed, nextAt: next_at };
}

export const loadReportSchedules = async (db: ReadOnlyDb): Promise<ReportSchedule[]> =>
  readRows(await db.selectFrom('report_schedules').selectAll().execute(), parseReportScheduleRow);

/** Sets or, with no timetable, ends a channel's one schedule. */
export async function setReportSchedule(
  tx: Tx,
  channel: string,
  timetable: ReportTimetable | undefined,
  now: number,
): Promise<void> {
  await tx.deleteFrom('report_schedules').where('channel', '=', channel).execute();
  if (!timetable) return;
  await tx
    .insertInto('report_schedules')
    .values({ channel, timetable: JSON.stringify(timetable), next_at: nextReportTime(timetable, now) })
    .execute();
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

  for (const { channel, timetable, nextAt } of due) {
    if (report instanceof Error && clock.now() - nextAt < WAIT_FOR_HID) continue;
    const document =
      report instanceof Error
        ? { title: 'The capacity report could not be made', parts: [warning(report.message)] }
        : report;
    const [owner] = await loadPastSubscribersOf(store.db, channel, 'report scheduled');
    await store.transact(async (tx) => {
      const { numUpdatedRows } = await tx
        .updateTable('report_schedules')
        .set({ next_at: nextReportTime(timetable, clock.now(), nextAt) })
        .where('channel', '=', channel)
        .where('next_at', '=', nextAt)
        .executeTakeFirstOrThrow();
      if (numUpdatedRows > 0) await queueNotice(tx, channel, document, 'alert', owner);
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
