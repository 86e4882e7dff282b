import { z } from 'zod';
import type { ChangeRequest } from '../changes/change.ts';
import {
  addFreeze,
  describeFreeze,
  endFreezes,
  freezesEndingAfter,
  freezesInForceAt,
  hasFreezeBegun,
  isFreezable,
} from '../changes/guards/freezes.ts';
import { loadChangesByQuery } from '../changes/records/load.ts';
import { COMMON_CHANGE_FIELDS, changeCommand, REASON_FIELD } from '../command-kit/declaration.ts';
import { timeField } from '../command-kit/fields/times.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import { facts, paragraph, warning, warningWithChangingFigures } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { code, formatUtc, say, time } from '../text/rich-text.ts';
import { countOf, joinWords } from '../text/words.ts';

const ON_FREEZES = { calls: [], target: 'freeze', resources: [], names: ['freeze'], check: 'status' };

/** The changes that are agreed but not yet sent, of the kinds that a freeze holds. */
async function agreedChanges(db: ReadOnlyDb): Promise<ChangeRequest[]> {
  const ready = await loadChangesByQuery(db, db.selectFrom('changes').select('id').where('state', '=', 'ready'));
  return ready.map(({ request }) => request).filter(isFreezable);
}

export const freezeOn = changeCommand({
  name: 'freeze on',
  summary: 'Hold all storage changes until a time',
  example: '--until "monday 06:00" --reason "Year-end close"',
  roles: ['storage', 'system'],
  risk: 'change',
  fields: {
    until: timeField({ label: 'Until', hint: 'In your time zone.', example: 'monday 06:00' }, 'ahead'),
    reason: REASON_FIELD,
    at: COMMON_CHANGE_FIELDS.at,
  },
  memo: z.number(),

  async plan({ until, at }, { store, clock }) {
    const from = at ?? clock.now();
    if (until <= from) throw new Refusal(say`The freeze would end before it starts, at ${time(from)}.`, 'until');
    const overlapping = (await freezesEndingAfter(store.db, from)).filter((other) => hasFreezeBegun(other, until));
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
          ? [warning(`Scheduled during it: ${joinWords(caught)}. A change that is held an hour past its time expires.`)]
          : []),
      ],
      memo: until,
    };
  },
  apply: (until, tx, { name, reason }) => addFreeze(tx, { until, reason, setBy: name }),
});

export const freezeOff = changeCommand({
  name: 'freeze off',
  summary: 'End every freeze that is in force',
  roles: ['storage', 'system'],
  risk: 'change',
  fields: { at: COMMON_CHANGE_FIELDS.at },

  async plan({ at }, { store, clock }) {
    const [current, ...others] = await freezesInForceAt(store.db, at ?? clock.now());
    if (!current) {
      const next = (await freezesEndingAfter(store.db, clock.now())).at(-1)?.scheduled;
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
      basis: { 'The end of the freeze': formatUtc(current.until) },
      title: 'End the freeze',
      parts: [
        facts({ 'It was to end': [time(current.until)], 'Set by': `${current.setBy}: ${current.reason}` }),
        ...others.map(({ setBy, reason }) => warning(`This also ends the freeze that ${setBy} set: ${reason}`)),
        ...(waiting > 0
          ? [
              warningWithChangingFigures(
                `${countOf(waiting, 'agreed change')} will then run, at once or as scheduled.`,
                [],
              ),
            ]
          : []),
      ],
    };
  },
  apply: (_memo, tx, { at }) => endFreezes(tx, at),
});
