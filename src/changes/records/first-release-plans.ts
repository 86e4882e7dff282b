import { z } from 'zod';
import { raidLevelToSend } from '../../hid/api/parity-groups.ts';
import type { HidWrite } from '../../hid/endpoint.ts';
import { SECOND } from '../../runtime/clock.ts';

// How a plan of format 1, left pending by the first release, is read so that it still runs.

const UNCOMPARED_FACTS = [
  // Such a plan has none of these in its basis, and that is no sign that anything has changed.
  /^The use of /,
  /^The path from /,
  /^The list of volumes that (share the zone|it may reach)/,
  // It may hold the serial in place of a name that was not read. The serial is in the call's own path.
  /^The name of system /,
];

export const isFactMissingFromFirstReleasePlans = (fact: string): boolean =>
  UNCOMPARED_FACTS.some((pattern) => pattern.test(fact));

const fields = z.record(z.string(), z.unknown());

/** It stored a clock's time in milliseconds, a pool's type under two keys, and some RAID levels with a space. */
function correctedWrite(write: HidWrite): HidWrite {
  const body = fields.safeParse(write.body).data;
  if (!body) return write;
  if (write.path.endsWith('/settings/date-time') && typeof body.time === 'number')
    return { ...write, body: { ...body, time: Math.round(body.time / SECOND) } };
  if (/\/storage-pools\/[^/]+$/.test(write.path)) {
    const { type, ...rest } = body;
    return { ...write, body: { ...rest, poolType: type } };
  }
  const unspaced = (key: string, value: unknown): unknown =>
    key === 'raidLevel' && typeof value === 'string' ? raidLevelToSend(value) : value;
  return { ...write, body: JSON.parse(JSON.stringify(body, unspaced)) };
}

interface StoredPlan {
  calls: { write: HidWrite }[];
  resources: string[];
  basis: Record<string, string>;
  isStop?: boolean | undefined;
  removesAccess?: boolean | undefined;
}

export function correctFirstReleasePlan(command: string, plan: StoredPlan): void {
  for (const call of plan.calls) call.write = correctedWrite(call.write);
  // It had one freeze, which each change to it claimed. Now freezes overlap.
  plan.resources = plan.resources.filter((resource) => resource !== 'the freeze');
  // It asked every server before these two, which depend on no server that they do not name.
  if (command === 'volume expand' || command === 'volume detach')
    for (const fact of Object.keys(plan.basis)) if (fact.startsWith('The set of servers on ')) plan.basis[fact] = '';
  plan.isStop = command === 'freeze on' || command === 'volume lock';
  plan.removesAccess = command === 'share-access delete';
}
