import { formatDuration } from '../../basics/durations.ts';
import { code, say } from '../../basics/text.ts';
import type { Change } from '../../changes/change.ts';
import { cancel } from '../../changes/decisions.ts';
import { describeChange, stateOf } from '../../changes/description.ts';
import { changesFrom, loadChange } from '../../changes/ledger.ts';
import { stopFollowing } from '../../changes/slow-jobs.ts';
import { PENDING, STATES, type State } from '../../changes/states.ts';
import { ADMINISTRATOR_ROLES } from '../../hid/api/security.ts';
import { holding } from '../../store/like.ts';
import { action, read } from '../command.ts';
import { optional, target } from '../fields/field.ts';
import { choice, toggle, word } from '../fields/plain.ts';
import { LIST_FIELDS, pagedListing } from '../listing.ts';

const MOST_TO_REVIEW = 5;

/** The list's own words for states work as filters too. */
const FILTERS: Record<string, State[]> = {
  ...Object.fromEntries(STATES.map((state) => [state, [state]])),
  running: ['submitting', 'running'],
  scheduled: ['ready'],
  waiting: ['ready'],
  pending: [...PENDING],
};

export const changeList = read({
  name: 'change list',
  summary: 'List changes, pending ones first',
  menu: 'Changes',
  fields: {
    state: optional({ ...choice({ label: 'State', hint: 'Only changes in this state.' }, FILTERS), takes: 'phrase' }),
    mine: toggle({ label: 'Mine', hint: 'Only the ones that you asked for.' }),
    match: LIST_FIELDS.match,
    page: LIST_FIELDS.page,
  },
  async read(values, { store: { db }, standing, clock }) {
    const { state, mine, match } = values;
    const me = standing.person.id;
    // A plan that was never confirmed was seen by its requester alone, and did nothing.
    let changes = db
      .selectFrom('changes')
      .where((row) => row.or([row('confirmed_at', 'is not', null), row.and({ state: 'planned', requester_id: me })]));
    if (state) changes = changes.where('state', 'in', state);
    if (mine) changes = changes.where('requester_id', '=', me);
    if (match) changes = changes.where(holding('title', match));
    const { total } = await changes.select(({ fn }) => fn.countAll().as('total')).executeTakeFirstOrThrow();
    const inOrder = changes
      .select('id')
      .orderBy((row) =>
        row
          .case()
          .when('state', '=', 'awaiting approval')
          .then(row.lit(0))
          .when('state', 'in', PENDING)
          .then(row.lit(1))
          .else(row.lit(2))
          .end(),
      )
      .orderBy('created_at', 'desc')
      .orderBy('id');
    const awaiting = await inOrder.where('state', '=', 'awaiting approval').limit(MOST_TO_REVIEW).execute();

    return pagedListing<Change>(values, {
      noun: 'change',
      where: [mine && 'of yours', state && `(${Object.keys(FILTERS).find((name) => FILTERS[name] === state)})`],
      length: Number(total),
      rows: (first, most) => changesFrom(db, inOrder.offset(first).limit(most)),
      columns: {
        Id: ({ id }) => id,
        Change: ({ request }) => request.plan.title,
        State: stateOf,
        By: ({ request }) => request.requester.name,
        Asked: ({ createdAt }) => `${formatDuration(clock.now() - createdAt)} ago`,
      },
      empty: say`Changes made through hidbot appear here. ${code('/hid')} shows what you can do.`,
      next: awaiting.map(({ id }) => ({ label: `Review ${id}`, line: `change show ${id}` })),
    });
  },
});

const changeId = target(
  word({ label: 'Change', hint: 'The id at the foot of its card.' }, 'id', (typed) => typed.toLowerCase()),
);

export const changeShow = read({
  name: 'change show',
  summary: 'Show a change, with its buttons',
  fields: { change: changeId },
  async read(values, { store }) {
    const change = await loadChange(store.db, values.change);
    return {
      ...describeChange(change),
      change,
      next: [{ label: 'Audit trail', line: `audit list --change ${change.id}` }],
    };
  },
});

export const changeCancel = action({
  name: 'change cancel',
  summary: 'Stop a change that is waiting, scheduled, or partly sent',
  roles: 'linked',
  fields: { change: changeId },
  async run(values, context) {
    const { state, request } = await cancel(context, values.change, context);
    const sent =
      state === 'cancelled' ? 'Nothing was sent to HID.' : 'Calls that have left run on, and no more will be sent.';
    return { title: `Stopped: ${request.plan.title}. ${sent}`, parts: [] };
  },
});

export const changeUnfollow = action({
  name: 'change unfollow',
  summary: 'Stop following a job that does not end, so that other changes can go ahead',
  roles: ADMINISTRATOR_ROLES,
  fields: { change: changeId },
  async run(values, context) {
    const change = await stopFollowing(context, values.change, context);
    return { ...describeChange(change), change };
  },
});
