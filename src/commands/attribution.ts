import { code, joinText, say, type Text, time } from '../basics/text.ts';
import { listOf } from '../basics/words.ts';
import { approversOf, type Change } from '../changes/change.ts';
import { pendingOn } from '../changes/history.ts';
import type { Db } from '../store/store.ts';

/** Who was behind a change that HID records under the bot's account. */
export function attribution(change: Change): Text {
  const approvers = listOf(approversOf(change).map(({ name }) => name));
  const approved = approvers ? `, approved by ${approvers}` : '';
  return say`${change.request.requester.name}${approved}, ${time(change.steps[0]?.sentAt ?? change.movedAt)} (change ${code(change.id)})`;
}

/** The fact that names the changes that are pending on a resource, if there are any. */
export async function pendingFact(db: Db, resource: string): Promise<{ Pending?: Text }> {
  const lines = await pendingOn(db, [resource]);
  return lines.length > 0 ? { Pending: joinText(lines, '\n') } : {};
}
