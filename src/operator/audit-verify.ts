import { streamAuditEntries } from '../audit/search.ts';
import { verifyAuditHashChain } from '../audit/verify.ts';
import { formatUtc } from '../text/rich-text.ts';
import { countWithNoun } from '../text/words.ts';
import { withDatabase } from './database.ts';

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
