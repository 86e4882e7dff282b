import { mayReadEverything } from '../../access/permissions.ts';
import type { Change } from '../../changes/change.ts';
import { describeState } from '../../changes/description.ts';
import { loadChanges, loadChangesByQuery } from '../../changes/records/load.ts';
import { CHANGE_STATES, type ChangeState, UNFINISHED_STATES } from '../../changes/states.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { choiceField, toggleField } from '../../command-kit/fields/basic.ts';
import { optional } from '../../command-kit/fields/field.ts';
import { COMMON_LIST_FIELDS, pagedListAnswer } from '../../command-kit/lists.ts';
import { timeColumn } from '../../text/columns.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { formatDuration } from '../../text/times.ts';
import { searchChangeIds } from './search.ts';

const MOST_TO_REVIEW = 5;

/** The list's own words for states work as filters too. */
const FILTERS: Record<string, ChangeState[]> = {
  ...Object.fromEntries(CHANGE_STATES.map((state) => [state, [state]])),
  running: ['submitting', 'running'],
  scheduled: ['ready'],
  waiting: ['ready'],
  pending: [...UNFINISHED_STATES],
};

export const changeList = defineReadCommand({
  name: 'change list',
  summary: 'List changes, pending ones first',
  openToRequesters: true,
  menu: 'Changes',
  fields: {
    state: optional({
      ...choiceField({ label: 'State', hint: 'Only changes in this state.' }, FILTERS),
      takes: 'phrase',
    }),
    mine: toggleField({ label: 'Mine', hint: 'Only the ones that you asked for.' }),
    match: {
      ...COMMON_LIST_FIELDS.match,
      hint: 'Text in the title or the reason, or the name of anything that it changes.',
    },
    page: COMMON_LIST_FIELDS.page,
  },
  async read(values, { store: { db }, permissions, clock }) {
    const { state, match } = values;
    const mine = values.mine || !mayReadEverything(permissions);
    const me = permissions.person.id;
    // A plan that was never confirmed was seen by its requester alone, and did nothing.
    let changes = db
      .selectFrom('changes')
      .where((row) => row.or([row('confirmed_at', 'is not', null), row.and({ state: 'planned', requester_id: me })]));
    if (state) changes = changes.where('state', 'in', state);
    if (mine) changes = changes.where('requester_id', '=', me);
    const inOrder = changes
      .select('id')
      .orderBy((row) =>
        row
          .case()
          .when('state', '=', 'awaiting approval')
          .then(row.lit(0))
          .when('state', 'in', UNFINISHED_STATES)
          .then(row.lit(1))
          .else(row.lit(2))
          .end(),
      )
      .orderBy('created_at', 'desc')
      .orderBy('id');
    const idsOf = async (query: typeof inOrder): Promise<string[]> => {
      const ids = (await query.execute()).map(({ id }) => id);
      return match ? searchChangeIds(db, ids, match) : ids;
    };
    const awaiting = (await idsOf(inOrder.where('state', '=', 'awaiting approval'))).slice(0, MOST_TO_REVIEW);
    const matching = match ? await idsOf(inOrder) : undefined;
    const counting = changes.select(({ fn }) => fn.countAll().as('total'));

    return pagedListAnswer<Change>(values, {
      noun: 'change',
      where: [mine && 'of yours', state && `(${Object.keys(FILTERS).find((name) => FILTERS[name] === state)})`],
      length: matching?.length ?? Number((await counting.executeTakeFirstOrThrow()).total),
      rows: (first, most) =>
        matching
          ? loadChanges(db, matching.slice(first, first + most))
          : loadChangesByQuery(db, inOrder.offset(first).limit(most)),
      open: ({ id, request }) => ({ label: request.plan.title, line: `change show ${id}` }),
      lead: ['Change', 'State'],
      columns: {
        Id: ({ id }) => id,
        Change: ({ request }) => request.plan.title,
        State: describeState,
        By: ({ request }) => request.requester.name,
        Asked: timeColumn(
          ({ createdAt }) => createdAt,
          (at) => `${formatDuration(clock.now() - at)} ago`,
        ),
      },
      empty: richText`Changes made through hidbot appear here. ${commandToType('')} shows what you can do.`,
      next: awaiting.map((id) => ({ label: `Review ${id}`, line: `change show ${id}` })),
    });
  },
});
