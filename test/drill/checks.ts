import { type AuditRow, auditRowHash } from '../../src/audit/record.ts';
import { UNFINISHED_STATES } from '../../src/changes/states.ts';
import type { ReceivedRequest } from '../../src/sandbox/hid/api/listener.ts';
import { CLOCK_STEP } from './faults.ts';
import { cardsOf } from './people.ts';
import type { Order } from './random-changes.ts';
import type { Site } from './site.ts';

const WITH_NO_EFFECT = ['failed', 'stale', 'rejected', 'expired', 'cancelled'];

/** A call that HID turned away for its token did no work, and is rightly made again. */
export const writesTo = ({ hid }: Site) => hid.writes().filter(({ status }) => status !== 401 && status !== 403);

function wasAgreed({ verdict }: Order, trail: AuditRow[]) {
  const leaving = trail.findIndex(({ event }) => event === 'submitting');
  const by = (wanted: string) => trail.slice(0, Math.max(0, leaving)).find(({ event }) => event === wanted)?.actor_id;
  if (!by('confirmed') || verdict === 'Reject') return false;
  return !verdict || (by('approved') !== undefined && by('approved') !== by('confirmed'));
}

function faultsOf(site: Site, order: Order, state: string, trail: AuditRow[], writes: ReceivedRequest[]) {
  const { stages = 1 } = order;
  const cards = cardsOf(site, order);
  const replies = cards.flatMap(site.slack.thread);
  const tags = replies.map(({ metadata }) => metadata?.event_payload.tag);
  const times = (wanted: string) => trail.filter(({ event }) => event === wanted).length;
  const ended = !UNFINISHED_STATES.some((pending) => pending === state);
  const final = ended && cards.length > 0 && cards.every(({ text }) => text.toLowerCase().startsWith(state));
  const lastReplies = cards.map(
    (card) => site.slack.thread(card).filter(({ text }) => text.includes('Done in')).length,
  );
  return {
    'doubled writes': writes.length > stages || new Set(writes.map(({ path }) => path)).size < writes.length,
    'stages that began after one had failed': writes.length > 1 && site.hid.volume(order.name) === undefined,
    'unapproved writes': writes.length > 0 && !wasAgreed(order, trail),
    'changes without a final card': !final,
    'doubled messages':
      new Set(cards.map(({ channel }) => channel)).size < cards.length || new Set(tags).size < tags.length,
    'successes without one last reply':
      state === 'succeeded' && (cards.length === 0 || lastReplies.some((count) => count !== 1)),
    'outcomes that HID contradicts': order.tookEffect() ? WITH_NO_EFFECT.includes(state) : state === 'succeeded',
    'faults in the audit log':
      times(state) === 0 ||
      ['confirmed', 'approved'].some((event) => times(event) > 1) ||
      ['submitting', 'sent'].some((event) => times(event) > stages),
  };
}

export async function causesOfFailure({ rows }: Site) {
  const causes = await rows(`select state, findings::json->'causes'->>0 as cause, count(*) from change_steps
    where state in ('failed', 'not sent', 'outcome unknown') group by 1, 2 order by 3 desc`);
  return causes.map(({ count, state, cause }) => `${count} ${state}: ${cause}`);
}

/** Compares HID's record, the audit log and Slack. Gives each change's state, and what was found under each check. */
export async function compareRecords(site: Site, orders: Order[]) {
  const audit: AuditRow[] = (await site.rows('select * from audit order by seq')).map((row) => ({
    ...row,
    seq: Number(row.seq),
    at: Number(row.at),
  }));
  const stateOf = new Map((await site.rows('select id, state from changes')).map(({ id, state }) => [id, state]));
  const writes = writesTo(site);
  const findings: Record<string, string[]> = {};
  const note = (check: string, ...found: string[]) => {
    findings[check] = [...(findings[check] ?? []), ...found];
  };

  const states = orders.map((order): string => {
    const state = stateOf.get(order.id) ?? 'never planned';
    const trail = audit.filter(({ change_id }) => change_id === order.id);
    for (const [check, found] of Object.entries(faultsOf(site, order, state, trail, writes.filter(order.owns))))
      note(
        check,
        ...(found ? [`${order.line} (${state}; its cards say ${cardsOf(site, order).map(({ text }) => text)})`] : []),
      );
    return state;
  });
  for (const write of writes.filter((each) => !orders.some(({ owns }) => owns(each))))
    note('unapproved writes', `${write.method} ${write.path}, which nobody asked for`);
  for (const [index, row] of audit.entries()) {
    if (row.hash !== auditRowHash(row, audit[index - 1]?.hash ?? ''))
      note('faults in the audit log', `entry ${row.seq}`);
  }
  // A bot that sent nothing would pass every other check.
  const succeeded = states.filter((state) => state === 'succeeded').length;
  note('shortfalls', ...(succeeded < orders.length / 2 ? [`only ${succeeded} changes succeeded`] : []));
  const steppedBack = audit.some(({ at }, index) => at < (audit[index - 1]?.at ?? 0) - CLOCK_STEP / 2);
  note('shortfalls', ...(steppedBack ? [] : ["the replicas' clocks were never stepped back"]));
  // A frozen replica cannot acknowledge, and the triggers that it is handed run out.
  const broken = site.slack.violations.filter((each) => !/operation_timeout|expired_trigger_id/.test(each));
  note("breaches of Slack's rules", ...broken);
  return { states, findings };
}
