import { type RawBuilder, type Selectable, sql } from 'kysely';
import { ZodError, z } from 'zod';
import { parseLinkRow } from '../access/links.ts';
import { parseIncidentRow } from '../alerts/incidents.ts';
import { parsePollStateRow } from '../alerts/monitoring-outages.ts';
import { parseSubscriptionRow } from '../alerts/subscriptions.ts';
import { parseReportScheduleRow } from '../capacity/scheduled-reports.ts';
import { parseLockedVolume } from '../changes/guards/locks.ts';
import { loadStoredChanges, parseStoredChange, type StoredChange } from '../changes/records/load.ts';
import { CHANGE_STATES, isUnfinishedState } from '../changes/states.ts';
import { requireCommandNamed } from '../dispatch/catalogue.ts';
import { parsePlanMemo } from '../dispatch/planner.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { storedMessageSchema } from '../slack/outbox/content.ts';
import { requireSoundValues } from '../store/readable-rows.ts';
import type { Db } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { linesUpTo, toPlainText } from '../text/rich-text.ts';

const STRETCH = 200;

export interface DamagedRow {
  table: string;
  /** The values of its key, with spaces between them. */
  key: string;
  problem: string;
}

interface RowCheck<Row> {
  key: string[];
  /** Throws if the row is damaged in more than the kinds of its values. */
  parse?(row: Row): unknown;
  /** Which of its rows the bot is still working on, as SQL. A table without this is only history, or a cache. */
  live?: string;
}

const ALL = '1 = 1';
const outboxSubject = z.object({ subject: z.string().regex(/^(change|alert|notice):./) });
const parseJson = (text: string): unknown => JSON.parse(text);

/** A change's steps and decisions are checked with it. The compiler sees that no other table is missing. */
const CHECKS: { [T in Exclude<keyof Tables, 'change_steps' | 'change_decisions'>]: RowCheck<Selectable<Tables[T]>> } = {
  links: { key: ['subject_id', 'domain', 'group_name'], parse: parseLinkRow, live: ALL },
  changes: {
    key: ['id'],
    live: `id in (select id from changes where state not in (${CHANGE_STATES.filter((state) => !isUnfinishedState(state)).map((state) => `'${state}'`)}))`,
  },
  change_resources: { key: ['resource', 'change_id'] },
  resource_claims: { key: ['resource'] },
  locks: { key: ['resource'], parse: parseLockedVolume, live: ALL },
  freezes: { key: ['id'], live: ALL },
  audit: {
    key: ['seq'],
    parse: ({ resources, detail }) => [z.array(z.string()).parse(parseJson(resources)), parseJson(detail)],
  },
  alerts: { key: ['id'], parse: parseIncidentRow, live: 'resolved_at is null' },
  alert_posts: { key: ['alert_id', 'channel'] },
  subscriptions: { key: ['channel'], parse: parseSubscriptionRow, live: ALL },
  silences: { key: ['scope'], live: ALL },
  watch: { key: ['id'], parse: parsePollStateRow, live: ALL },
  pool_samples: { key: ['system_id', 'pool_id', 'at'] },
  report_schedules: { key: ['channel'], parse: parseReportScheduleRow, live: ALL },
  outbox: {
    key: ['seq'],
    parse: ({ subject, document }) => [
      outboxSubject.parse({ subject }),
      document !== null && storedMessageSchema.parse(parseJson(document)),
    ],
    live: 'seq in (select seq from outbox where due_at is not null)',
  },
  damaged_rows: { key: ['table_name', 'row_key'] },
  touches: { key: ['scope'] },
  budgets: { key: ['name'] },
  gate: { key: ['id'] },
  lease: { key: ['id'] },
  expiring: { key: ['key'], parse: ({ value }) => parseJson(value) },
};

/** The tables that a search for live rows looks at. */
export const LIVE_TABLES = Object.entries(CHECKS).flatMap(([table, { live }]) => (live ? table : []));

/** It never quotes the row, which may be anybody's words. */
function problemIn(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return 'it holds text that is not JSON';
    if (error instanceof ZodError) return `${error.issues[0]?.path.join('.') || 'a value'} is missing or wrong`;
    return error instanceof TypeError || error instanceof RangeError
      ? 'a value is missing or wrong'
      : errorMessage(error);
  }
}

function checkChange(stored: StoredChange): void {
  const { request, state } = parseStoredChange(stored);
  if (!isUnfinishedState(state)) return;
  const command = requireCommandNamed(request.command);
  if (command.kind === 'change') parsePlanMemo(command, request.plan);
}

type AnyRow = Record<string, unknown>;

async function* stretchesOf(
  db: Db,
  table: string,
  key: string[],
  condition: RawBuilder<unknown>,
): AsyncGenerator<AnyRow[]> {
  const columns = sql.join(key.map((column) => sql.ref(column)));
  for (let after = sql.raw(ALL); ; ) {
    await backgroundTimeSlicer.pauseIfDue();
    const { rows } = await sql<AnyRow>`select ${table === 'changes' ? columns : sql`*`} from ${sql.table(table)}
      where (${condition}) and ${after} order by ${columns} limit ${sql.lit(STRETCH)}`.execute(db);
    yield rows;
    const last = rows[STRETCH - 1];
    if (!last) return;
    after = sql`(${columns}) > (${sql.join(key.map((column) => last[column]))})`;
  }
}

/** Reads the rows as the bot would. `live` keeps to those that it is still working on, and those known to be damaged. */
export async function findDamagedRows(db: Db, extent: 'all' | 'live'): Promise<DamagedRow[]> {
  const found: DamagedRow[] = [];
  const known = await db.selectFrom('damaged_rows').selectAll().execute();
  for (const [table, { key, parse, live }] of Object.entries<RowCheck<AnyRow>>(CHECKS)) {
    if (extent === 'live' && !live) continue;
    const keys = known.flatMap(({ table_name, row_key }) => (table_name === table ? row_key : []));
    const again = keys.length > 0 ? sql`or cast(${sql.ref(key[0] ?? '')} as text) in (${sql.join(keys)})` : sql``;
    const note = (rowKey: string, check: () => unknown): void => {
      const problem = problemIn(check);
      if (problem) found.push({ table, key: rowKey, problem });
    };
    for await (const rows of stretchesOf(
      db,
      table,
      key,
      extent === 'all' ? sql.raw(ALL) : sql`${sql.raw(live ?? ALL)} ${again}`,
    )) {
      if (table === 'changes')
        for (const stored of await loadStoredChanges(
          db,
          rows.map(({ id }) => String(id)),
        ))
          note(stored.row.id, () => checkChange(stored));
      else
        for (const row of rows)
          note(key.map((column) => row[column]).join(' '), () => [requireSoundValues(row), parse?.(row)]);
    }
  }
  return found;
}

const MOST_NAMED = 20;

/** A line for each, for whoever must mend them. */
export function describeDamagedRows(rows: DamagedRow[]): string {
  return toPlainText(
    linesUpTo(
      MOST_NAMED,
      rows.map(({ table, key, problem }) => `${table} ${key}: ${problem}`),
    ),
  );
}
