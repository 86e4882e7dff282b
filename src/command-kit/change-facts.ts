import { approversOf, type Change } from '../changes/change.ts';
import { loadNotesOnChangesUnderWay } from '../changes/records/history.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import { inlineCode, joinRichText, type RichText, richText, timeInReadersZone } from '../text/rich-text.ts';
import { joinAsShortList } from '../text/words.ts';

/** Who was behind a change that HID records under the bot's account. */
export function describeRequesterAndTime(change: Change): RichText {
  const approvers = joinAsShortList(approversOf(change).map(({ name }) => name));
  const approved = approvers ? `, approved by ${approvers}` : '';
  return richText`${change.request.requester.name}${approved}, ${timeInReadersZone(change.steps[0]?.sentAt ?? change.movedAt)} (change ${inlineCode(change.id)})`;
}

/** The fact that names the changes that are pending on a resource, if there are any. */
export async function loadChangesUnderWayFact(
  db: ReadOnlyDb,
  resource: string,
  counts?: (change: Change) => boolean,
): Promise<{ Pending?: RichText }> {
  const lines = await loadNotesOnChangesUnderWay(db, [resource], counts);
  return lines.length > 0 ? { Pending: joinRichText(lines, '\n') } : {};
}
