import { z } from 'zod';
import type { StorageSystem } from '../hid/api/systems.ts';
import { isInFutureBeyondSkew } from '../runtime/clock.ts';
import { readRow } from '../store/readable-rows.ts';
import type { ReadOnlyDb, Tx } from '../store/store.ts';
import { type Alert, alertIdentity } from './alert.ts';
import type { AlertsReadFromHid } from './read-from-hid.ts';

const POLLS_BEFORE_TELLING = 3;

const watchSchema = z.object({
  /** For each thing that is out of sight, how many polls in a row it has been, and since when. */
  misses: z.record(z.string(), z.object({ polls: z.number(), since: z.number() })).default({}),
  polledAt: z.number().optional(),
  lastGoodPollAt: z.number().optional(),
  sampledAt: z.number().optional(),
  /** As last listed, so that one can be silenced while HID is down. */
  systems: z.array(z.object({ id: z.string(), name: z.string() })).default([]),
});
export type PollState = z.infer<typeof watchSchema>;

export const parsePollStateRow = ({ state }: { state: string }): PollState => watchSchema.parse(JSON.parse(state));

export async function loadPollState(db: ReadOnlyDb): Promise<PollState> {
  const row = await db.selectFrom('watch').select('state').executeTakeFirst();
  return readRow(row, parsePollStateRow) ?? watchSchema.parse({});
}

/** If the clock has stepped back since the last poll, moves the stored times back too, so that they keep their age. */
export function pollStateAfterClockStepBack(watch: PollState, now: number): PollState {
  const { misses, polledAt = now, lastGoodPollAt, sampledAt } = watch;
  if (!isInFutureBeyondSkew(polledAt, now)) return watch;
  const step = polledAt - now;
  return {
    ...watch,
    misses: Object.fromEntries(
      Object.entries(misses).map(([key, miss]) => [key, { ...miss, since: miss.since - step }]),
    ),
    polledAt: now,
    lastGoodPollAt: lastGoodPollAt && lastGoodPollAt - step,
    sampledAt: sampledAt && sampledAt - step,
  };
}

export async function savePollState(tx: Tx, watch: PollState): Promise<void> {
  const state = JSON.stringify(watch);
  await tx
    .insertInto('watch')
    .values({ id: 1, state })
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ state }))
    .execute();
}

const blind = (alert: Pick<Alert, 'component' | 'description'> & Partial<Alert>): Alert => ({
  systemId: '',
  systemName: '',
  resource: '',
  refCode: '',
  level: 'critical',
  ...alert,
});

const PARTLY = { component: 'hid', resource: 'partly', level: 'warning' } as const;

/** What this poll could not see, as the alerts that it would become. */
function outOfSight(reading: AlertsReadFromHid | Error, systems: StorageSystem[] | Error): Alert[] {
  if (reading instanceof Error)
    return [blind({ component: 'hid', description: `No alerts can be seen. ${reading.message}` })];
  const [problem] = [
    ...reading.problems,
    ...(systems instanceof Error ? [`The systems could not be read. ${systems.message}`] : []),
  ];
  const cutOff = systems instanceof Error ? [] : systems.filter(({ accessible }) => !accessible);
  return [
    ...(problem ? [blind({ ...PARTLY, description: problem })] : []),
    ...cutOff.map(({ id, name }) =>
      blind({
        component: 'system',
        systemId: id,
        systemName: name,
        description: 'Its alerts cannot be seen. It may be initialising, or cut off.',
      }),
    ),
  ];
}

/** Silence is not health: what has been out of sight for three polls is an alert of its own. */
export function detectMonitoringOutages(
  before: PollState['misses'],
  poll: { reading: AlertsReadFromHid | Error; systems: StorageSystem[] | Error; open: Alert[]; now: number },
): AlertsReadFromHid & Pick<PollState, 'misses'> {
  const { reading, systems, open, now } = poll;
  // A poll that could not look at the systems is no sign that they are back, so their counts stand.
  const misses: PollState['misses'] = systems instanceof Error ? { ...before } : {};
  if (reading instanceof Error) {
    // It also missed whatever a partial poll would have: polls that fail in turn in part and in full must add up.
    const partly = alertIdentity(blind({ ...PARTLY, description: '' }));
    misses[partly] = { polls: (before[partly]?.polls ?? 0) + 1, since: before[partly]?.since ?? now };
  } else delete misses[alertIdentity(blind({ component: 'hid', description: '' }))];
  const firing = outOfSight(reading, systems).flatMap((alert) => {
    const identity = alertIdentity(alert);
    const { polls = 0, since = now } = before[identity] ?? {};
    misses[identity] = { polls: polls + 1, since };
    const told = open.find((each) => alertIdentity(each) === identity);
    return told ?? (polls + 1 >= POLLS_BEFORE_TELLING ? { ...alert, raisedAt: since } : []);
  });
  const complete: AlertsReadFromHid['complete'] =
    reading instanceof Error ? [] : systems instanceof Error ? ['hid'] : ['hid', 'system'];
  return { firing, complete, problems: [], misses };
}
