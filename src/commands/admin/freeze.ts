import { z } from 'zod';
import { facts, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say, time, utc } from '../../basics/text.ts';
import { count } from '../../basics/words.ts';
import { type Freeze, freezeAt, setFreeze } from '../../changes/freeze.ts';
import type { Db } from '../../store/store.ts';
import { change, REASON } from '../command.ts';
import { moment } from '../fields/moment.ts';

const onFreeze = (freeze: Freeze | undefined) => ({
  calls: [],
  target: 'freeze',
  resources: ['the freeze'],
  names: ['freeze'],
  basis: { 'The end of the freeze': freeze ? utc(freeze.until) : '' },
  check: 'status',
});

async function agreedChanges(db: Db): Promise<number> {
  const ready = await db.selectFrom('changes').select('id').where('state', '=', 'ready').execute();
  return ready.length;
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
  },
  memo: z.number(),

  async plan({ until }, { store, clock }) {
    const current = await freezeAt(store.db, clock.now());
    return {
      ...onFreeze(current),
      title: 'Freeze storage changes',
      parts: [
        facts({ Until: [time(until)] }),
        paragraph('New changes are refused, and agreed ones wait. Jobs that HID has started run on.'),
        ...(current ? [warning(say`This replaces the freeze that ends ${time(current.until)}.`)] : []),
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
  fields: {},

  async plan(_values, { store, clock }) {
    const current = await freezeAt(store.db, clock.now());
    if (!current) throw new Refusal('There is no freeze.');
    const waiting = await agreedChanges(store.db);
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
