import { z } from 'zod';
import { facts, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say, time, utc } from '../../basics/text.ts';
import { count, listOf } from '../../basics/words.ts';
import type { Request } from '../../changes/change.ts';
import { type Freeze, freezeAt, isFreezable, setFreeze } from '../../changes/freeze.ts';
import { changesFrom } from '../../changes/ledger.ts';
import type { Db } from '../../store/store.ts';
import { change, REASON, STEERING } from '../command.ts';
import { moment } from '../fields/moment.ts';

const onFreeze = (freeze: Freeze | undefined) => ({
  calls: [],
  target: 'freeze',
  resources: ['the freeze'],
  names: ['freeze'],
  basis: { 'The end of the freeze': freeze ? utc(freeze.until) : '' },
  check: 'status',
});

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
    const current = await freezeAt(store.db, from);
    const caught = (await agreedChanges(store.db))
      .filter(({ runAt }) => runAt !== undefined && runAt >= from && runAt < until)
      .map(({ plan }) => plan.title);
    return {
      ...onFreeze(current),
      title: 'Freeze storage changes',
      parts: [
        facts({ Until: [time(until)] }),
        paragraph('New changes are refused, and agreed ones wait. Jobs that HID has started run on.'),
        ...(current ? [warning(say`This replaces the freeze that ends ${time(current.until)}.`)] : []),
        ...(caught.length > 0
          ? [warning(`Scheduled during it: ${listOf(caught)}. A change that is held an hour past its time expires.`)]
          : []),
      ],
      memo: until,
    };
  },
  apply: (until, tx, { name, at, reason }) => setFreeze(tx, { until, reason, set_by: name }, at),
});

export const freezeOff = change({
  name: 'freeze off',
  summary: 'End the freeze early',
  roles: ['storage', 'system'],
  risk: 'change',
  fields: { at: STEERING.at },

  async plan({ at }, { store, clock }) {
    const current = await freezeAt(store.db, at ?? clock.now());
    if (!current) throw new Refusal(at === undefined ? 'There is no freeze.' : 'There will be no freeze by then.');
    const waiting = (await agreedChanges(store.db)).length;
    return {
      ...onFreeze(current),
      title: 'End the freeze',
      parts: [
        facts({ 'It was to end': [time(current.until)], 'Set by': `${current.set_by}: ${current.reason}` }),
        ...(waiting > 0 ? [warning(`${count(waiting, 'agreed change')} will then run, at once or as scheduled.`)] : []),
      ],
    };
  },
  apply: (_memo, tx, { at }) => setFreeze(tx, undefined, at),
});
