import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify';
import { streamAuditEntries, verifyAuditHashChain } from '../audit/search-and-verify.ts';
import { EXCEL_SAFE_CSV_OPTIONS } from '../spreadsheets/write-csv.ts';
import { formatUtc } from '../text/rich-text.ts';
import { parseTypedTime } from '../text/times.ts';
import { countWithNoun } from '../text/words.ts';
import { withDatabase } from './database.ts';

export interface AuditExportOptions {
  format: 'jsonl' | 'csv';
  since?: string;
  until?: string;
}

const COLUMNS = [
  'seq',
  'time',
  'event',
  'actor_id',
  'actor_name',
  'channel',
  'change_id',
  'summary',
  'resources',
  'detail',
  'at',
  'hash',
];

/** Writes the audit log to standard output. JSON Lines keeps every field exactly as it was hashed. */
export function exportAuditLog({ format, since, until }: AuditExportOptions): Promise<void> {
  const moment = (typed?: string) =>
    typed === undefined ? undefined : parseTypedTime(typed, { now: Date.now(), timeZone: 'UTC', looking: 'back' });
  const filter = { since: moment(since), until: moment(until) };
  return withDatabase(async ({ db }) => {
    async function* entries() {
      for await (const row of streamAuditEntries(db, filter)) {
        const entry = { ...row, time: new Date(row.at).toISOString() };
        yield format === 'csv' ? entry : `${JSON.stringify(entry)}\n`;
      }
    }
    const csv = format === 'csv' ? [stringify({ ...EXCEL_SAFE_CSV_OPTIONS, header: true, columns: COLUMNS })] : [];
    await pipeline([Readable.from(entries()), ...csv, process.stdout]).catch((error: NodeJS.ErrnoException) => {
      // As when the export is piped into head.
      if (error.code !== 'EPIPE') throw error;
    });
  });
}

export function verifyAuditLog({ anchor }: { anchor?: string }): Promise<void> {
  // A hash that was copied badly must not be reported as tampering.
  if (anchor !== undefined && !/^[0-9a-f]{64}$/i.test(anchor))
    throw new Error('--anchor takes the whole hash that an earlier check printed: 64 hexadecimal digits.');
  return withDatabase(async ({ db }) => {
    const result = await verifyAuditHashChain(streamAuditEntries(db), anchor);
    if (!result.intact) throw new Error(`The audit log is broken. ${result.problem}`);
    console.log(
      `The audit log is intact: ${countWithNoun(result.entries, 'entry', 'entries')}, as of ${formatUtc(Date.now())}.`,
    );
    if (anchor === undefined)
      console.log('Without --anchor, this cannot show that its end was not cut off or rewritten.');
    if (result.head) console.log(`Keep its last hash elsewhere, to give to --anchor next time:\n${result.head}`);
  });
}
