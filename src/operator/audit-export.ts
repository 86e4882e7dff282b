import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify';
import { streamAuditEntries } from '../audit/search.ts';
import { EXCEL_SAFE_CSV_OPTIONS } from '../spreadsheets/write-csv.ts';
import { parseTypedTime } from '../text/times.ts';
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
