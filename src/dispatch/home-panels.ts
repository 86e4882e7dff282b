import { decideAccess, isLinked } from '../access/permissions.ts';
import { isCriticalAlert } from '../alerts/alert.ts';
import { incidentTitle } from '../alerts/description.ts';
import { loadOpenIncidents } from '../alerts/incidents.ts';
import { approversOf } from '../changes/change.ts';
import { describeState } from '../changes/description.ts';
import { loadChangesByQuery } from '../changes/records/load.ts';
import type { ReadContext } from '../command-kit/context.ts';
import { type Pool, percentOfPoolCapacity } from '../hid/api/pools.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { displayName, uniqueKey } from '../inventory/kinds/kind.ts';
import { POOL_KIND } from '../inventory/kinds/storage.ts';
import type { NextStep } from '../text/document.ts';
import { CouldNotCheck } from '../text/refusal.ts';
import { type RichText, richText } from '../text/rich-text.ts';
import { formatPercent, formatSize } from '../text/sizes.ts';
import { formatDuration } from '../text/times.ts';
import { SerialToNameRewriter } from './system-names-for-serials.ts';

const MOST_LINES = 5;

/** A part of the Home tab: a few lines, each with the button that leads on from it. */
export interface HomePanel {
  title: string;
  lines: { text: RichText; step?: NextStep }[];
  /** Shown when there are no lines. */
  empty: string;
  /** Leads to the whole list. */
  more: NextStep;
}

function panel(title: string, lines: HomePanel['lines'], empty: string, more: NextStep): HomePanel {
  const all = lines.length > MOST_LINES ? ` (${lines.length})` : '';
  return { title: title + all, lines: lines.slice(0, MOST_LINES), empty, more };
}

async function changePanels({ store: { db }, permissions, clock }: ReadContext): Promise<HomePanel[]> {
  const me = permissions.person.id;
  const pending = await loadChangesByQuery(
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
      decideAccess(permissions, { roles: change.request.roles }).allowed &&
      !approversOf(change).some(({ id }) => id === me),
  );
  const requests = waiting.map(({ id, request, status }) => ({
    text: `${request.plan.title}\n${request.requester.name} asks. It expires in ${formatDuration((status.expiresAt ?? 0) - clock.now())}.`,
    step: { label: 'Review', line: `change show ${id}` },
  }));
  const running = mine.map((change) => ({
    text: richText`${change.request.plan.title}\n${describeState(change)}. ${change.status.note ?? ''}`,
    step: { label: 'Show', line: `change show ${change.id}` },
  }));
  return [
    ...(permissions.roles.some((role) => role !== 'monitoring')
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

async function alertPanel({ store }: ReadContext): Promise<HomePanel> {
  const incidents = (await loadOpenIncidents(store.db)).sort(
    (a, b) => Number(isCriticalAlert(b.alert)) - Number(isCriticalAlert(a.alert)),
  );
  const lines = incidents.map((incident) => ({
    text: `${isCriticalAlert(incident.alert) ? '🔴' : '🟠'} ${incidentTitle(incident)}\n${incident.alert.description}`,
    step: { label: 'Show', line: `alert show ${incident.id}` },
  }));
  return panel('Alerts', lines, 'None is firing.', { label: 'All alerts', line: 'alert list' });
}

const BAR = 10;

async function poolPanel({ finder, reader }: ReadContext): Promise<HomePanel> {
  const pools = await finder
    .all(POOL_KIND)
    .catch((error: unknown) => (error instanceof CouldNotCheck ? error : catchHidFailure(error)));
  const fullness = (pool: Pool): number => percentOfPoolCapacity(pool, pool.used);
  const fullest = pools instanceof Error ? [] : pools.toSorted((a, b) => fullness(b) - fullness(a)).slice(0, 3);
  const naming = new SerialToNameRewriter(fullest.length > 0 ? await reader.systemNames.read() : new Map());
  const lines = fullest.map((pool) => {
    const bar = '█'.repeat(Math.min(BAR, Math.max(0, Math.round(fullness(pool) / BAR)))).padEnd(BAR, '░');
    return {
      text: `${displayName(POOL_KIND, pool)} ${naming.words(`on ${pool.systemId}`)}\n${bar} ${formatPercent(fullness(pool))} used, ${formatSize(pool.free)} free`,
      step: { label: 'Forecast', line: `capacity forecast ${uniqueKey(POOL_KIND, pool)}` },
    };
  });
  const gaps = pools instanceof Error ? [] : [...reader.gaps].slice(0, 1).map((gap) => ({ text: `⚠️ ${gap}` }));
  const empty = pools instanceof Error ? `The pools cannot be read. ${pools.message}` : 'There are no pools yet.';
  return panel('Fullest pools', [...lines, ...gaps], empty, { label: 'Capacity report', line: 'capacity report' });
}

/** What a linked person's Home tab shows. Someone who is not linked gets none of it. */
export async function buildHomePanels(context: ReadContext): Promise<HomePanel[]> {
  if (!isLinked(context.permissions)) return [];
  return (await Promise.all([changePanels(context), alertPanel(context), poolPanel(context)])).flat();
}
