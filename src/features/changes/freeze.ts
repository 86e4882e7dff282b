import { z } from 'zod';
import type { ChangeRequest } from '../../changes/change.ts';
import { endBegunFreezes, withdrawScheduledFreeze } from '../../changes/guards/end-freezes.ts';
import {
  addFreeze,
  describeFreeze,
  type Freeze,
  hasFreezeBegun,
  isSubjectToFreezes,
  loadFreezesEndingAfter,
  loadFreezesInForceAt,
} from '../../changes/guards/freezes.ts';
import { loadChangesByQuery } from '../../changes/records/load.ts';
import { COMMON_CHANGE_FIELDS, REASON_FIELD } from '../../command-kit/common-flags.ts';
import { defineChangeCommand } from '../../command-kit/declaration.ts';
import { hiddenFromForm, optional } from '../../command-kit/fields/field.ts';
import { timeField } from '../../command-kit/fields/times.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { factList, paragraph, warning, warningWithGists } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, formatUtc, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { countWithNoun, joinAsShortList, quoteAndTruncate, unique } from '../../text/words.ts';
import { changeIdField } from './show.ts';

const ON_FREEZES = { calls: [], target: 'freeze', resources: [], names: ['freeze'], check: 'status' };

/** The changes that are agreed but not yet sent, of the kinds that a freeze holds. */
async function agreedChanges(db: ReadOnlyDb): Promise<ChangeRequest[]> {
  const ready = await loadChangesByQuery(db, db.selectFrom('changes').select('id').where('state', '=', 'ready'));
  return ready.map(({ request }) => request).filter(isSubjectToFreezes);
}

export const freezeOn = defineChangeCommand({
  name: 'freeze on',
  summary: 'Hold all storage changes until a time',
  example: '--until "monday 06:00" --reason "Year-end close"',
  roles: ['storage', 'system'],
  risk: 'change',
  isStop: true,
  fields: {
    until: timeField({ label: 'Until', hint: 'In your time zone.', example: 'monday 06:00' }, 'ahead'),
    reason: REASON_FIELD,
    at: COMMON_CHANGE_FIELDS.at,
  },
  memo: z.number(),

  async plan({ until, at }, { store, clock }) {
    const from = at ?? clock.now();
    if (until <= from)
      throw new Refusal(richText`The freeze would end before it starts, at ${timeInReadersZone(from)}.`, 'until');
    const overlapping = (await loadFreezesEndingAfter(store.db, from)).filter((other) => hasFreezeBegun(other, until));
    const caught = (await agreedChanges(store.db))
      .filter(({ runAt }) => runAt !== undefined && runAt >= from && runAt < until)
      .map(({ plan }) => plan.title);
    return {
      ...ON_FREEZES,
      isStop: true,
      title: 'Freeze storage changes',
      parts: [
        factList({ Until: [timeInReadersZone(until)] }),
        paragraph('New changes are refused, and agreed ones wait. Jobs that HID has started run on.'),
        ...overlapping.map((other) =>
          warning(richText`This overlaps another freeze, and both hold. ${describeFreeze(other, clock.now())}`),
        ),
        ...(caught.length > 0
          ? [
              warning(
                `Scheduled during it: ${joinAsShortList(caught)}. A change that is held an hour past its time expires.`,
              ),
            ]
          : []),
      ],
      memo: until,
    };
  },
  apply: (until, tx, { id, name, reason }) => addFreeze(tx, { until, reason, setBy: name, setById: id }),
});

/** The part of a plan that says whose freezes it ends. */
function endingOf(freezes: Freeze[], changeId?: string) {
  const setterIds = unique(freezes.map(({ setById }) => setById));
  return { ...ON_FREEZES, endsStopsOf: setterIds, memo: { setterIds, changeId } };
}

async function planWithdrawal(changeId: string, db: ReadOnlyDb, at: number) {
  const freeze = (await loadFreezesEndingAfter(db, at)).find(({ scheduled }) => scheduled?.changeId === changeId);
  if (!freeze || hasFreezeBegun(freeze, at))
    throw new Refusal(
      richText`Change ${quoteAndTruncate(changeId)} is no freeze that is yet to begin. See ${commandToType('status')}.`,
      'scheduled',
    );
  return {
    ...endingOf([freeze], changeId),
    title: 'Withdraw a scheduled freeze',
    parts: [paragraph(describeFreeze(freeze, at))],
  };
}

export const freezeOff = defineChangeCommand({
  name: 'freeze off',
  summary: "End every freeze that is in force, which is guarded if one is someone else's",
  roles: ['storage', 'system'],
  risk: 'change',
  fields: {
    scheduled: hiddenFromForm(
      optional({
        ...changeIdField,
        positional: false,
        label: 'Scheduled freeze',
        hint: 'Withdraw this one instead, by the id of its change.',
      }),
    ),
    at: COMMON_CHANGE_FIELDS.at,
  },
  memo: z.object({ setterIds: z.array(z.string()), changeId: z.string().optional() }),

  async plan({ scheduled, at }, { store, clock }) {
    if (scheduled !== undefined) return planWithdrawal(scheduled, store.db, at ?? clock.now());
    const [current, ...others] = await loadFreezesInForceAt(store.db, at ?? clock.now());
    if (!current) {
      const next = (await loadFreezesEndingAfter(store.db, clock.now())).at(-1)?.scheduled;
      const withdraw = next
        ? richText` To withdraw the one that is scheduled: ${commandToType(`freeze off --scheduled ${next.changeId}`)}`
        : '';
      throw new Refusal(
        richText`${at === undefined ? 'There is no freeze.' : 'There will be no freeze by then.'}${withdraw}`,
      );
    }
    const waiting = (await agreedChanges(store.db)).length;
    return {
      ...endingOf([current, ...others]),
      basis: { 'The end of the freeze': formatUtc(current.until) },
      title: 'End the freeze',
      parts: [
        factList({
          'It was to end': [timeInReadersZone(current.until)],
          'Set by': `${current.setBy}: ${current.reason}`,
        }),
        ...others.map(({ setBy, reason }) => warning(`This also ends the freeze that ${setBy} set: ${reason}`)),
        ...(waiting > 0
          ? [warningWithGists(`${countWithNoun(waiting, 'agreed change')} will then run, at once or as scheduled.`, [])]
          : []),
      ],
    };
  },
  apply: ({ setterIds, changeId }, tx, by) =>
    changeId === undefined ? endBegunFreezes(tx, setterIds, by) : withdrawScheduledFreeze(tx, changeId, by),
});
