import { sql } from 'kysely';
import { readTimeSlicer } from '../runtime/time-slicer.ts';
import { readRow } from '../store/readable-rows.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import { columnContains, jsonMayContain } from '../store/text-search.ts';
import { createNameContainsTest } from '../text/words.ts';
import { changeResourceMatcher, requesterReasonInStoredJson } from './match-changes-to-search.ts';
import type { AuditRow } from './record.ts';

const BATCH = 2000;
/** SQLite holds up the whole process while it scans, so others get a turn after this many entries. */
const STRETCH = 20_000;
/** More changes than this are not listed in a query. */
const MOST_LISTED_CHANGES = 1000;

export interface AuditFilter {
  /** A Slack id, or a name as it was at the time. */
  person?: string | undefined;
  /** A name, an id, or a key such as 410395:16. */
  resource?: string | undefined;
  changeId?: string | undefined;
  since?: number | undefined;
  until?: number | undefined;
}

interface AuditSearch extends AuditFilter {
  /** Text in an entry's summary or event, or in the reason or the members of its change. */
  match?: string | undefined;
}

type AuditQuery = ReturnType<typeof auditQuery>;

function auditQuery(db: ReadOnlyDb, { person, resource, changeId, since, until }: AuditFilter) {
  let query = db.selectFrom('audit');
  if (person)
    query = query.where((row) =>
      row.or([row('actor_id', '=', person), row(sql`lower(actor_name)`, '=', sql`lower(${person})`)]),
    );
  if (resource) query = query.where(columnContains('resources', JSON.stringify(resource)));
  if (changeId) query = query.where('change_id', '=', changeId.toLowerCase());
  if (since !== undefined) query = query.where('at', '>=', since);
  if (until !== undefined) query = query.where('at', '<', until);
  return query;
}

/** The entries that pass the filter, a stretch of the log at a time, from its end. */
async function* stretchesOf(db: ReadOnlyDb, filter: AuditFilter) {
  const last = await db.selectFrom('audit').select('seq').orderBy('seq', 'desc').limit(1).executeTakeFirst();
  for (let top = last?.seq ?? 0; top > 0; top -= STRETCH) {
    yield auditQuery(db, filter)
      .where('seq', '<=', top)
      .where('seq', '>', top - STRETCH);
    await readTimeSlicer.pauseIfDue();
  }
}

/**
 * Only a change's first entry has its reason, and the others may be in another stretch, or be another person's. The
 * changes' own table will not do, as it is not kept for good. A change that applied at once has one entry, and no id.
 */
async function findByReason(db: ReadOnlyDb, changeId: string | undefined, text: string) {
  const holdsText = createNameContainsTest(text);
  const found = { changeIds: new Set<string>(), seqs: new Set<number>() };
  for await (const entries of stretchesOf(db, { changeId })) {
    const candidates = await entries
      .select(['seq', 'change_id', 'detail'])
      .where('event', 'in', ['planned', 'applied'])
      .where(jsonMayContain('detail', text, 'reason'))
      .execute();
    for (const entry of await readTimeSlicer.filter(candidates, (row) =>
      holdsText(requesterReasonInStoredJson(readRow(row, ({ detail }) => JSON.parse(detail)))),
    )) {
      if (entry.change_id) found.changeIds.add(entry.change_id);
      else found.seqs.add(entry.seq);
    }
  }
  return found;
}

/** As `stretchesOf`, keeping only the entries that match the text. */
async function* matchingStretchesOf(db: ReadOnlyDb, filter: AuditFilter, text: string): AsyncGenerator<AuditQuery> {
  const { changeIds, seqs } = await findByReason(db, filter.changeId, text);
  const hasMember = changeResourceMatcher(text);
  const inOwnWords = sql<boolean>`(${columnContains('summary', text)} or ${columnContains('event', text)})`;
  for await (const entries of stretchesOf(db, filter)) {
    const candidates = await entries
      .select(['seq', 'change_id', 'resources'])
      .where((row) =>
        row.or([
          jsonMayContain('resources', text),
          ...(seqs.size > 0 ? [row('event', '=', 'applied')] : []),
          ...(changeIds.size > MOST_LISTED_CHANGES ? [row('change_id', '!=', '')] : []),
          ...(changeIds.size > 0 && changeIds.size <= MOST_LISTED_CHANGES
            ? [row('change_id', 'in', [...changeIds])]
            : []),
        ]),
      )
      .where((row) => row.not(inOwnWords))
      .execute();
    const others = await readTimeSlicer.filter(
      candidates,
      (row) =>
        changeIds.has(row.change_id) ||
        seqs.has(row.seq) ||
        readRow(row, ({ resources }) => hasMember(JSON.parse(resources))) === true,
    );
    const otherSeqs = others.map(({ seq }) => seq);
    yield entries.where((row) =>
      otherSeqs.length > 0 ? row.or([inOwnWords, row('seq', 'in', otherSeqs)]) : inOwnWords,
    );
  }
}

/** Counts the entries that pass the filter, and reads any page of them from only the stretches that hold it. */
export async function loadAuditPagesNewestFirst(db: ReadOnlyDb, { match, ...filter }: AuditSearch) {
  const stretches: { entries: AuditQuery; from: number; to: number }[] = [];
  let length = 0;
  for await (const entries of match ? matchingStretchesOf(db, filter, match) : stretchesOf(db, filter)) {
    const { total } = await entries.select(({ fn }) => fn.countAll().as('total')).executeTakeFirstOrThrow();
    const from = length;
    length += Number(total);
    if (length > from) stretches.push({ entries, from, to: length });
  }
  return {
    length,
    async rows(first: number, most: number): Promise<AuditRow[]> {
      const rows: AuditRow[] = [];
      for (const { entries, from } of stretches.filter(({ from, to }) => to > first && from < first + most)) {
        await readTimeSlicer.pauseIfDue();
        const page = entries
          .selectAll()
          .orderBy('seq', 'desc')
          .offset(Math.max(0, first - from));
        rows.push(...(await page.limit(most - rows.length).execute()));
      }
      return rows;
    },
  };
}

/** What a person was called when they last did something. */
export async function loadLatestNameOfActor(db: ReadOnlyDb, person: string): Promise<string | undefined> {
  for await (const entries of stretchesOf(db, { person })) {
    const last = await entries.select('actor_name').orderBy('seq', 'desc').limit(1).executeTakeFirst();
    if (last) return last.actor_name;
  }
  return undefined;
}

/** Every entry in order, a batch at a time, so that a log of any length fits in memory. */
export async function* streamAuditEntries(db: ReadOnlyDb, filter: AuditFilter = {}): AsyncGenerator<AuditRow> {
  for (let after = Number.MIN_SAFE_INTEGER; ; ) {
    const rows = await auditQuery(db, filter)
      .selectAll()
      .where('seq', '>', after)
      .orderBy('seq')
      .limit(BATCH)
      .execute();
    yield* rows;
    const last = rows.at(-1);
    if (!last) return;
    after = last.seq;
  }
}

/** The ids of those who subscribed a channel or scheduled its report, latest first. The audit log is kept for good. */
export async function loadPastSubscribersOf(
  db: ReadOnlyDb,
  channel: string,
  event: 'subscribed' | 'report scheduled',
): Promise<string[]> {
  const rows = await db
    .selectFrom('audit')
    .select('actor_id')
    .where('event', '=', event)
    .where('channel', '=', channel)
    .orderBy('seq', 'desc')
    .execute();
  return [...new Set(rows.map(({ actor_id }) => actor_id))];
}
