import { z } from 'zod';
import { randomId } from '../../runtime/ids.ts';
import { readRow } from '../../store/readable-rows.ts';
import type { ReadOnlyDb, Tx } from '../../store/store.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, inlineCode, type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import type { Change, ChangeRequest } from '../change.ts';
import { loadChanges } from '../records/load.ts';
import { CHANGE_STATES } from '../states.ts';
import { BlockedByLockOrFreeze } from './blocked-by-lock-or-freeze.ts';

/** A window of time in which storage changes are held. Windows may overlap. */
export interface Freeze {
  until: number;
  reason: string;
  setBy: string;
  setById: string;
  /** Set while it is still a scheduled change, which can be withdrawn. */
  scheduled?: { from: number; changeId: string };
}

const endTime = z.number();

/** Nobody can say when it was to begin or end, so it holds until someone ends it. */
const UNREADABLE_FREEZE: Freeze = {
  until: Date.UTC(2100, 0),
  reason: 'its record is damaged',
  setBy: 'someone',
  setById: '',
};

const begunFreezeOf = (row: Freeze): Freeze => readRow(row, (sound) => sound) ?? UNREADABLE_FREEZE;

const scheduledFreezeOf = ({ id, request: { plan, reason = '', requester, runAt = 0 } }: Change): Freeze => ({
  until: endTime.parse(plan.memo),
  reason,
  setBy: requester.name,
  setById: requester.id,
  scheduled: { from: runAt, changeId: id },
});

const loadScheduledFreezeIds = (db: ReadOnlyDb) =>
  db
    .selectFrom('changes')
    .select('id')
    .where('command', '=', 'freeze on')
    // One whose state is damaged may be scheduled too.
    .where(
      'state',
      'not in',
      CHANGE_STATES.filter((state) => state !== 'ready'),
    )
    .execute();
const loadBegunFreezes = (db: ReadOnlyDb) =>
  db.selectFrom('freezes').select(['id', 'until', 'reason', 'set_by as setBy', 'set_by_id as setById']).execute();

/**
 * Every freeze that has not ended, the last to end first. A scheduled one counts from its time, whether or not
 * the background work has reached it, so nothing that is due at the same moment can slip ahead of it.
 */
export async function loadFreezesEndingAfter(db: ReadOnlyDb, at: number): Promise<Freeze[]> {
  // Scheduled ones are read first: one that begins in between then counts twice, rather than not at all.
  const ids = (await loadScheduledFreezeIds(db)).map(({ id }) => id);
  const changes = await loadChanges(db, ids);
  const scheduled = ids.map(
    (id) =>
      readRow(
        changes.find((change) => change.id === id),
        scheduledFreezeOf,
      ) ?? UNREADABLE_FREEZE,
  );
  const begun = (await loadBegunFreezes(db)).map(begunFreezeOf);
  return [...begun, ...scheduled].filter(({ until }) => until > at).sort((a, b) => b.until - a.until);
}

export const hasFreezeBegun = ({ scheduled }: Freeze, at: number): boolean => (scheduled?.from ?? at) <= at;

/** The freezes that are in force at a moment, the last to end first. */
export const loadFreezesInForceAt = async (db: ReadOnlyDb, at: number): Promise<Freeze[]> =>
  (await loadFreezesEndingAfter(db, at)).filter((freeze) => hasFreezeBegun(freeze, at));

type Freezable = Pick<ChangeRequest, 'plan' | 'roles'>;

/** A freeze holds whatever goes to HID, except changes to access: someone's rights may have to end during one. */
export const isSubjectToFreezes = ({ plan, roles }: Freezable): boolean =>
  plan.calls.length > 0 && !roles.includes('security') && !plan.removesAccess;

export const loadFreezesBlockingRequest = async (db: ReadOnlyDb, request: Freezable, at: number): Promise<Freeze[]> =>
  isSubjectToFreezes(request) ? loadFreezesInForceAt(db, at) : [];

export async function addFreeze(tx: Tx, { until, reason, setBy, setById }: Freeze): Promise<void> {
  await tx.insertInto('freezes').values({ id: randomId(), until, reason, set_by: setBy, set_by_id: setById }).execute();
}

/** Removes these people's freezes that have begun. A damaged one is nobody's, and counts as begun. */
export async function removeFreezesOf(tx: Tx, setterIds: string[]): Promise<void> {
  const othersIds = (await loadBegunFreezes(tx)).flatMap((row) =>
    setterIds.includes(begunFreezeOf(row).setById) ? [] : row.id,
  );
  await tx
    .deleteFrom('freezes')
    .$if(othersIds.length > 0, (query) => query.where('id', 'not in', othersIds))
    .execute();
  if (!setterIds.includes(UNREADABLE_FREEZE.setById)) return;
  for (const { id } of await loadScheduledFreezeIds(tx)) {
    const [change] = await loadChanges(tx, [id]);
    if (!readRow(change, scheduledFreezeOf))
      await tx.updateTable('changes').set({ state: 'cancelled', due_at: null }).where('id', '=', id).execute();
  }
}

export async function lookAgainAtReadyChanges(tx: Tx, now: number): Promise<void> {
  await tx.updateTable('changes').set({ due_at: now }).where('state', '=', 'ready').where('due_at', '>', now).execute();
}

/** Withdrawing someone else's scheduled freeze ends it as surely as `freeze off` does. */
export function requireNotScheduledFreeze({ id, state, request }: Change): void {
  if (request.command !== 'freeze on' || state !== 'ready') return;
  throw new Refusal(
    richText`${request.requester.name} scheduled this freeze, and withdrawing someone else's is a guarded change. Ask for it with ${commandToType(`freeze off --scheduled ${id}`)}.`,
  );
}

export function describeFreeze(freeze: Freeze, now: number): RichText {
  const { until, reason, setBy, scheduled } = freeze;
  if (freeze === UNREADABLE_FREEZE)
    return richText`Storage changes are frozen by a freeze whose record is damaged. It holds until ${commandToType('freeze off')}.`;
  return scheduled && !hasFreezeBegun(freeze, now)
    ? richText`Storage changes will be frozen from ${timeInReadersZone(scheduled.from)} until ${timeInReadersZone(until)}, by ${setBy} (change ${scheduled.changeId}): ${reason}`
    : richText`Storage changes are frozen until ${timeInReadersZone(until)}, by ${setBy}: ${reason}`;
}

/** Refuses a change that is timed inside a freeze that has begun. One that takes back another's calls does so, and waits. */
export async function requireNoFreeze(
  db: ReadOnlyDb,
  request: Freezable & Pick<ChangeRequest, 'runAt'>,
  now: number,
): Promise<void> {
  const freeze = (await loadFreezesBlockingRequest(db, request, request.runAt ?? now)).find((each) =>
    hasFreezeBegun(each, now),
  );
  if (freeze && request.plan.takesBack.length === 0)
    throw new BlockedByLockOrFreeze(
      richText`${describeFreeze(freeze, now)}\nAsk again afterwards, or schedule it for then with ${inlineCode('--at')}.`,
      request.plan,
    );
}

/** For a plan that is timed inside a freeze that is yet to begin, and may still be withdrawn. */
export async function loadUpcomingFreezeWarnings(
  db: ReadOnlyDb,
  request: Freezable & Pick<ChangeRequest, 'runAt'>,
  now: number,
): Promise<RichText[]> {
  const consequence =
    request.runAt === undefined
      ? 'Its calls to HID would wait until then.'
      : 'This would be held, and expires if that lasts an hour past its time.';
  return (await loadFreezesBlockingRequest(db, request, request.runAt ?? now)).map(
    (freeze) => richText`${describeFreeze(freeze, now)}\n${consequence}`,
  );
}
