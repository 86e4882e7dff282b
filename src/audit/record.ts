import { createHash } from 'node:crypto';
import type { Person } from '../access/workspace.ts';
import type { Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { unique } from '../text/words.ts';

/** The actor of whatever no person did: sending, expiring, following a job. */
export const BOT_ACTOR: Person = { id: 'hidbot', name: 'hidbot' };

export interface AuditEvent {
  event: string;
  actor: Person;
  summary: string;
  channel?: string | undefined;
  changeId?: string | undefined;
  resources?: string[] | undefined;
  detail?: unknown;
}

export type AuditRow = Tables['audit'];

/** Each entry's hash covers the one before it, so none can be altered or removed from the middle unnoticed. */
export function auditRowHash(row: Omit<AuditRow, 'hash'>, previousHash: string): string {
  const { seq, at, event, actor_id, actor_name, channel, change_id, summary, resources, detail } = row;
  const fields = [previousHash, seq, at, event, actor_id, actor_name, channel, change_id, summary, resources, detail];
  return createHash('sha256').update(JSON.stringify(fields)).digest('hex');
}

// The database gives back neither a NUL nor half a surrogate pair, and the hash must be of what it gives back.
const storable = (text: string): string => Buffer.from(text.replaceAll('\0', '\uFFFD')).toString();

/** A resource such as "volume 410395:16" can also be found by its key, and by its id alone. */
export const keyAndIdOfResource = (resource: string): string[] => / (\S+:(\S+))$/.exec(resource)?.slice(1) ?? [];

const searchTerms = (resource: string): string[] => [resource, ...keyAndIdOfResource(resource)];

const loadLastEntry = (tx: Tx) =>
  tx.selectFrom('audit').select(['seq', 'hash']).orderBy('seq', 'desc').limit(1).executeTakeFirst();

/** Appends to the audit log. It takes a transaction so that the event and its record stand or fall together. */
export async function recordAuditEvent(tx: Tx, at: number, entry: AuditEvent): Promise<void> {
  const last = await loadLastEntry(tx);
  const row = {
    seq: (last?.seq ?? 0) + 1,
    at,
    event: entry.event,
    actor_id: entry.actor.id,
    actor_name: storable(entry.actor.name),
    channel: entry.channel ?? '',
    change_id: entry.changeId ?? '',
    summary: storable(entry.summary),
    resources: JSON.stringify(unique((entry.resources ?? []).flatMap(searchTerms))),
    detail: JSON.stringify(entry.detail ?? {}),
  };
  await tx
    .insertInto('audit')
    .values({ ...row, hash: auditRowHash(row, last?.hash ?? '') })
    .execute();
}

export async function loadLastAuditSeq(tx: Tx): Promise<number> {
  const last = await loadLastEntry(tx);
  return last?.seq ?? 0;
}
