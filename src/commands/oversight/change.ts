import { formatDuration } from '../../basics/durations.ts';
import { code, say } from '../../basics/text.ts';
import type { Change } from '../../changes/change.ts';
import { describeChange, stateOf } from '../../changes/description.ts';
import { changesFrom, loadChange } from '../../changes/ledger.ts';
import { PENDING, STATES, type State } from '../../changes/states.ts';
import { holding } from '../../store/like.ts';
import { read } from '../command.ts';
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

export const changeShow = read({
  name: 'change show',
  summary: 'Show a change, with its buttons',
  fields: { change: target(word({ label: 'Change', hint: 'The id at the foot of its card.' }, 'id', String)) },
  async read(values, { store }) {
    const change = await loadChange(store.db, values.change.toLowerCase());
    return {
      ...describeChange(change),
      change,
      next: [{ label: 'Audit trail', line: `audit list --change ${change.id}` }],
    };
  },
});
