import fc from 'fast-check';
import type { Click } from './rules.ts';

export const ADMINISTRATORS = ['storage-admin-1', 'storage-admin-2', 'storage-admin-3'];
export const ENGINEER = 'engineer';
const MINUTE = 60_000;
const STEPS = 130;

export type StopKind = 'freeze' | 'lock' | 'unlink' | 'unlink of the approver' | 'cancel';

export const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const oneOf = fc.constantFrom;
const anyone = oneOf(...ADMINISTRATORS, ...ADMINISTRATORS, ENGINEER, 'unlinked');
const nothing = oneOf(null);

const click = weighted<Click>(
  [6, fc.record({ action: oneOf('confirm'), by: oneOf('requester') })],
  [12, fc.record({ action: oneOf('approve'), by: anyone })],
  [3, fc.record({ action: oneOf('reject'), by: anyone })],
  [1, fc.record({ action: oneOf('withdraw'), by: oneOf('requester', ...ADMINISTRATORS) })],
);

const ask = fc.record({
  verb: oneOf('create', 'expand', 'delete', 'delete'),
  by: oneOf(...ADMINISTRATORS, ENGINEER),
  uncheckable: oneOf(true, false, false, false, false),
});

/** Each action's weight, and what its handler is given. */
const ACTIONS: Record<string, [number, fc.Arbitrary<unknown>]> = {
  ask: [20, ask],
  click: [
    60,
    fc.record({ back: oneOf(0, 0, 0, 0, 0, 1, 1, 3), clicks: fc.array(click, { minLength: 1, maxLength: 3 }) }),
  ],
  unlink: [2, oneOf(...ADMINISTRATORS, ENGINEER)],
  unlinkParty: [12, nothing],
  relink: [12, nothing],
  freeze: [1, nothing],
  endFreeze: [10, nothing],
  lock: [5, nothing],
  cancel: [1, nothing],
  stopAtLastMoment: [5, nothing],
  hidFault: [6, oneOf('lose-reply', 'reset', 'refuse', 'fail the job')],
  slackFault: [4, fc.record({ method: oneOf('chat.postMessage', 'chat.update'), times: oneOf(1, 2, 3, 5) })],
  losePost: [1, nothing],
  closeChannel: [3, nothing],
  openChannel: [8, nothing],
  failPart: [2, nothing],
  repairPart: [1, nothing],
  setClockError: [3, oneOf(-40 * MINUTE, -20_000, 0, 5 * MINUTE)],
  wait: [2, oneOf(3 * MINUTE, 11 * MINUTE)],
  restart: [2, nothing],
};

export type Script = [kind: string, how: unknown][];

export const scripts: fc.Arbitrary<Script> = fc.array(
  weighted(...Object.entries(ACTIONS).map(([kind, [weight, how]]) => [weight, fc.tuple(oneOf(kind), how)] as never)),
  { minLength: STEPS, maxLength: STEPS },
);
