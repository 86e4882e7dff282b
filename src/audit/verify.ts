import { type AuditRow, auditRowHash } from './record.ts';

export type AuditVerification = { intact: true; entries: number; head: string } | { intact: false; problem: string };

/** Recomputes the chain. `anchor` is a hash noted earlier: only that can show that the end was cut off or rewritten. */
export async function verifyAuditHashChain(rows: AsyncIterable<AuditRow>, anchor?: string): Promise<AuditVerification> {
  let entries = 0;
  let head = '';
  let anchored = anchor === undefined;
  for await (const row of rows) {
    if (row.seq !== ++entries)
      return { intact: false, problem: `Entry ${entries} is missing: the next is ${row.seq}.` };
    if (row.hash !== auditRowHash(row, head))
      return { intact: false, problem: `Entry ${row.seq} does not match its hash.` };
    head = row.hash;
    anchored ||= head === anchor?.toLowerCase();
  }
  return anchored
    ? { intact: true, entries, head }
    : { intact: false, problem: 'No entry has the given hash: the log was cut short or rewritten.' };
}
