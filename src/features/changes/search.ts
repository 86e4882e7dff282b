import { z } from 'zod';
import { changeResourceMatcher, requesterReasonInStoredJson } from '../../audit/match-changes-to-search.ts';
import { readTimeSlicer } from '../../runtime/time-slicer.ts';
import { readRow } from '../../store/readable-rows.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { columnContains, jsonMayContain } from '../../store/text-search.ts';
import { createNameContainsTest } from '../../text/words.ts';

/** SQLite holds up the whole process while it scans, so others get a turn after this many changes. */
const STRETCH = 500;

const members = z.array(z.string()).default([]);
const withMembers = z.object({ plan: z.object({ resources: members, names: members }) });

/** Those of these changes whose title, reason or members hold the text, in the same order. */
export async function searchChangeIds(db: ReadOnlyDb, ids: string[], text: string): Promise<string[]> {
  const [holdsText, hasMember] = [createNameContainsTest(text), changeResourceMatcher(text)];
  function requestMatches({ request: json }: { request: string }): boolean {
    const request: unknown = JSON.parse(json);
    const { plan } = withMembers.parse(request);
    return holdsText(requesterReasonInStoredJson(request)) || hasMember([...plan.resources, ...plan.names]);
  }

  const matching = new Set<string>();
  for (let from = 0; from < ids.length; from += STRETCH) {
    await readTimeSlicer.pauseIfDue();
    const candidates = await db
      .selectFrom('changes')
      .select(['id', 'title', 'request'])
      .where('id', 'in', ids.slice(from, from + STRETCH))
      .where((row) => row.or([columnContains('title', text), jsonMayContain('request', text)]))
      .execute();
    for (const row of candidates) if (holdsText(row.title) || readRow(row, requestMatches)) matching.add(row.id);
  }
  return ids.filter((id) => matching.has(id));
}
