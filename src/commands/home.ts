import { authorize } from '../access/standing.ts';
import { isCritical } from '../alerts/alert.ts';
import { titleOf } from '../alerts/description.ts';
import { openIncidents } from '../alerts/incidents.ts';
import { formatDuration } from '../basics/durations.ts';
import { Doubt } from '../basics/refusal.ts';
import { formatPercent, formatSize } from '../basics/sizes.ts';
import { plain } from '../basics/text.ts';
import { approversOf } from '../changes/change.ts';
import { stateOf } from '../changes/description.ts';
import { changesFrom } from '../changes/ledger.ts';
import { type Pool, percentOf } from '../hid/api/pools.ts';
import { asFailure } from '../hid/errors.ts';
import { keyOf, nameOf, POOL } from '../inventory/kinds.ts';
import type { NextStep } from './command.ts';
import type { Context } from './context.ts';

const MOST_LINES = 5;

/** A part of the Home tab: a few lines, each with the button that leads on from it. */
export interface Panel {
  title: string;
  lines: { text: string; step?: NextStep }[];
  /** Shown when there are no lines. */
  empty: string;
  /** Leads to the whole list. */
  more: NextStep;
}

function panel(title: string, lines: Panel['lines'], empty: string, more: NextStep): Panel {
  const all = lines.length > MOST_LINES ? ` (${lines.length})` : '';
  return { title: title + all, lines: lines.slice(0, MOST_LINES), empty, more };
}

async function changePanels({ store: { db }, standing, clock }: Context): Promise<Panel[]> {
  const me = standing.person.id;
  const pending = await changesFrom(
    db,
    db
      .selectFrom('changes')
      .select('id')
      .where((row) =>
        row.or([
          row('state', '=', 'awaiting approval'),
          row.and([row('requester_id', '=', me), row('state', 'in', ['ready', 'submitting', 'running'])]),
        ]),
      )
      .orderBy('created_at'),
  );
  const mine = pending.filter(({ request }) => request.requester.id === me);
  const waiting = pending.filter(
    (change) =>
      !mine.includes(change) &&
      authorize(standing, { roles: change.request.roles }).allowed &&
      !approversOf(change).some(({ id }) => id === me),
  );
  const requests = waiting.map(({ id, request, status }) => ({
    text: `${request.plan.title}\n${request.requester.name} asks. It expires in ${formatDuration((status.expiresAt ?? 0) - clock.now())}.`,
    step: { label: 'Review', line: `change show ${id}` },
  }));
  const running = mine.map((change) => ({
    text: `${change.request.plan.title}\n${stateOf(change)}. ${plain(change.status.note ?? '')}`,
    step: { label: 'Show', line: `change show ${change.id}` },
  }));
  return [
    ...(standing.roles.some((role) => role !== 'monitoring')
      ? [
          panel('Waiting for you', requests, 'No request needs your approval.', {
            label: 'All changes',
            line: 'change list',
          }),
        ]
      : []),
    panel('Your changes', running, 'None is under way.', { label: 'Your past changes', line: 'change list --mine' }),
  ];
}

async function alertPanel({ store }: Context): Promise<Panel> {
  const incidents = (await openIncidents(store.db)).sort(
    (a, b) => Number(isCritical(b.alert)) - Number(isCritical(a.alert)),
  );
  const lines = incidents.map((incident) => ({
    text: `${isCritical(incident.alert) ? '🔴' : '🟠'} ${titleOf(incident)}\n${incident.alert.description}`,
    step: { label: 'Show', line: `alert show ${incident.id}` },
  }));
  return panel('Alerts', lines, 'None is firing.', { label: 'All alerts', line: 'alert list' });
}

const BAR = 10;

async function poolPanel({ finder, reader }: Context): Promise<Panel> {
  const pools = await finder.all(POOL).catch((error: unknown) => (error instanceof Doubt ? error : asFailure(error)));
  const fullness = (pool: Pool): number => percentOf(pool, pool.used);
  const fullest = pools instanceof Error ? [] : pools.toSorted((a, b) => fullness(b) - fullness(a)).slice(0, 3);
  const lines = fullest.map((pool) => {
    const bar = '█'.repeat(Math.min(BAR, Math.max(0, Math.round(fullness(pool) / BAR)))).padEnd(BAR, '░');
    return {
      text: `${nameOf(POOL, pool)} on ${pool.systemId}\n${bar} ${formatPercent(fullness(pool))} used, ${formatSize(pool.free)} free`,
      step: { label: 'Forecast', line: `capacity forecast ${keyOf(POOL, pool)}` },
    };
  });
  const gaps = pools instanceof Error ? [] : [...reader.gaps].slice(0, 1).map((gap) => ({ text: `⚠️ ${gap}` }));
  const empty = pools instanceof Error ? `The pools cannot be read. ${pools.message}` : 'There are no pools yet.';
  return panel('Fullest pools', [...lines, ...gaps], empty, { label: 'Capacity report', line: 'capacity report' });
}

/** What a linked person's Home tab shows. Someone who is not linked gets none of it. */
export async function homePanels(context: Context): Promise<Panel[]> {
  if (!authorize(context.standing, { roles: 'linked' }).allowed) return [];
  return (await Promise.all([changePanels(context), alertPanel(context), poolPanel(context)])).flat();
}
