import { ANY_ROLE, mayReadChangesOf } from '../access/permissions.ts';
import { approversOf, type Change } from '../changes/change.ts';
import { loadNotesOnChangesUnderWay } from '../changes/records/history.ts';
import { loadChangeOrRefuse } from '../changes/records/load.ts';
import { inlineCode, joinRichText, type RichText, richText, timeInReadersZone } from '../text/rich-text.ts';
import { joinAsShortList } from '../text/words.ts';
import type { ReadContext } from './context.ts';

/** The change with this id, unless it is someone else's and the caller is only a requester. */
export async function loadReadableChangeOrRefuse(
  { store, access, permissions }: Pick<ReadContext, 'store' | 'access' | 'permissions'>,
  id: string,
): Promise<Change> {
  const change = await loadChangeOrRefuse(store.db, id);
  if (!mayReadChangesOf(permissions, change.request.requester))
    await access.require(permissions, ANY_ROLE, "see another person's change");
  return change;
}

/** Who was behind a change that HID records under the bot's account. */
export function describeRequesterAndTime(change: Change): RichText {
  const approvers = joinAsShortList(approversOf(change).map(({ name }) => name));
  const approved = approvers ? `, approved by ${approvers}` : '';
  return richText`${change.request.requester.name}${approved}, ${timeInReadersZone(change.steps[0]?.sentAt ?? change.movedAt)} (change ${inlineCode(change.id)})`;
}

/** The fact that names the changes that are pending on a resource, if there are any. */
export async function loadChangesUnderWayFact(
  { store, permissions }: Pick<ReadContext, 'store' | 'permissions'>,
  resource: string,
  counts?: (change: Change) => boolean,
): Promise<{ Pending?: RichText }> {
  const lines = await loadNotesOnChangesUnderWay(store.db, [resource], counts, (requester) =>
    mayReadChangesOf(permissions, requester),
  );
  return lines.length > 0 ? { Pending: joinRichText(lines, '\n') } : {};
}
