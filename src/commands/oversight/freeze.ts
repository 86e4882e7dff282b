import { z } from 'zod';
import { driftingWarning, facts, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say, time, utc } from '../../basics/text.ts';
import { count, listOf } from '../../basics/words.ts';
import type { Request } from '../../changes/change.ts';
import {
  addFreeze,
  describeFreeze,
  endFreezes,
  freezesAfter,
  freezesAt,
  hasBegun,
  isFreezable,
} from '../../changes/freeze.ts';
import { changesFrom } from '../../changes/ledger.ts';
import type { Db } from '../../store/store.ts';
import { change, REASON, STEERING } from '../command.ts';
import { moment } from '../fields/moment.ts';

const ON_FREEZES = { calls: [], target: 'freeze', resources: [], names: ['freeze'], check: 'status' };

/** The changes that are agreed but not yet sent, of the kinds that a freeze holds. */
async function agreedChanges(db: Db): Promise<Request[]> {
  const ready = await changesFrom(db, db.selectFrom('changes').select('id').where('state', '=', 'ready'));
  return ready.map(({ request }) => request).filter(isFreezable);
}

export const freezeOn = change({
  name: 'freeze on',
  summary: 'Hold all storage changes until a time',
  example: '--until "monday 06:00" --reason "Year-end close"',
  roles: ['storage', 'system'],
  risk: 'change',
  fields: {
    until: moment({ label: 'Until', hint: 'In your time zone.', example: 'monday 06:00' }, 'ahead'),
    reason: REASON,
    at: STEERING.at,
  },
  memo: z.number(),

  async plan({ until, at }, { store, clock }) {
    const from = at ?? clock.now();
    if (until <= from) throw new Refusal(say`The freeze would end before it starts, at ${time(from)}.`, 'until');
    const overlapping = (await freezesAfter(store.db, from)).filter((other) => hasBegun(other, until));
    const caught = (await agreedChanges(store.db))
      .filter(({ runAt }) => runAt !== undefined && runAt >= from && runAt < until)
      .map(({ plan }) => plan.title);
    return {
      ...ON_FREEZES,
      isStop: true,
      title: 'Freeze storage changes',
      parts: [
        facts({ Until: [time(until)] }),
        paragraph('New changes are refused, and agreed ones wait. Jobs that HID has started run on.'),
        ...overlapping.map((other) =>
          warning(say`This overlaps another freeze, and both hold. ${describeFreeze(other, clock.now())}`),
        ),
        ...(caught.length > 0
          ? [warning(`Scheduled during it: ${listOf(caught)}. A change that is held an hour past its time expires.`)]
          : []),
      ],
      memo: until,
    };
  },
  apply: (until, tx, { name, reason }) => addFreeze(tx, { until, reason, setBy: name }),
});

export const freezeOff = change({
  name: 'freeze off',
  summary: 'End every freeze that is in force',
  roles: ['storage', 'system'],
  risk: 'change',
  fields: { at: STEERING.at },

  async plan({ at }, { store, clock }) {
    const [current, ...others] = await freezesAt(store.db, at ?? clock.now());
    if (!current) {
      const next = (await freezesAfter(store.db, clock.now())).at(-1)?.scheduled;
      const withdraw = next
        ? say` To withdraw the one that is scheduled: ${code(`/hid change cancel ${next.changeId}`)}`
        : '';
      throw new Refusal(
        say`${at === undefined ? 'There is no freeze.' : 'There will be no freeze by then.'}${withdraw}`,
      );
    }
    const waiting = (await agreedChanges(store.db)).length;
    return {
      ...ON_FREEZES,
      basis: { 'The end of the freeze': utc(current.until) },
      title: 'End the freeze',
      parts: [
        facts({ 'It was to end': [time(current.until)], 'Set by': `${current.setBy}: ${current.reason}` }),
        ...others.map(({ setBy, reason }) => warning(`This also ends the freeze that ${setBy} set: ${reason}`)),
        ...(waiting > 0
          ? [driftingWarning(`${count(waiting, 'agreed change')} will then run, at once or as scheduled.`, [])]
          : []),
      ],
    };
  },
  apply: (_memo, tx, { at }) => endFreezes(tx, at),
});
