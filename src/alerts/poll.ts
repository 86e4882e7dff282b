import type { Logger } from 'pino';
import type { Clock } from '../basics/clock.ts';
import { SAMPLE_EVERY } from '../capacity/history.ts';
import { type System, systemApi } from '../hid/api/systems.ts';
import { asFailure } from '../hid/errors.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { Store } from '../store/store.ts';
import { type Alert, isBlindness } from './alert.ts';
import { announce } from './announcing.ts';
import { blindness, loadWatch, saveWatch } from './blindness.ts';
import { compare } from './comparison.ts';
import { contextsFor, named } from './context.ts';
import { surveyPools } from './early-warning.ts';
import { openIncidents } from './incidents.ts';
import { type Reading, readAlerts } from './reading.ts';
import { record } from './recording.ts';

interface Watch {
  store: Store;
  inventory: Inventory;
  clock: Clock;
  log: Logger;
}

/** Reads HID's alerts, and records what began, changed and cleared together with the messages that tell of it. */
export async function pollAlerts(watch: Watch): Promise<void> {
  const { store, inventory, clock, log } = watch;
  const { db } = store;
  const [open, state] = await Promise.all([openIncidents(db), loadWatch(db)]);
  const reader = inventory.reader('fresh');

  // A system can drop out or come back in the middle of a poll, so it must be in reach on both sides of the reading.
  const before = open.length > 0 ? await readSystems(inventory) : undefined;
  const reading = await readAlerts(reader).catch(asFailure);
  const systems = reading instanceof Error ? reading : await readSystems(inventory);
  for (const problem of reading instanceof Error ? [`Alerts could not be read. ${reading.message}`] : reading.problems)
    log.warn(problem);

  const now = clock.now();
  const openAlerts = open.map(({ alert }) => alert);
  const unseen = blindness(state.misses, { reading, systems, open: openAlerts, now });
  const readings: Reading[] = reading instanceof Error ? [unseen] : [unseen, reading];
  const sampling = !(systems instanceof Error) && now - (state.sampledAt ?? 0) >= SAMPLE_EVERY;
  // An early warning is looked at in every poll, so that it clears as soon as the pool is expanded.
  if (!(systems instanceof Error) && (sampling || openAlerts.some(({ component }) => component === 'forecast'))) {
    const known = [...openAlerts, ...readings.flatMap(({ firing }) => firing)];
    readings.push(await surveyPools(db, reader, { systems, known, sampling, now }));
  }

  const { changed, ...compared } = compare(open, readings);
  const gone = compared.gone.filter(
    ({ alert }) => isBlindness(alert) || [before, systems].every((list) => inReach(alert, list)),
  );
  const began = await named(compared.began, { db, clock, reader });
  const newsworthy = [
    ...began,
    ...changed.filter(({ incident, alert }) => alert.level !== incident.alert.level).map(({ alert }) => alert),
  ];
  const contexts = await contextsFor(newsworthy, { db, clock, reader });

  await store.transact(async (tx) => {
    const at = clock.now();
    const good = !(reading instanceof Error) && reading.problems.length === 0;
    await saveWatch(tx, {
      misses: unseen.misses,
      lastGoodPollAt: good ? now : state.lastGoodPollAt,
      sampledAt: sampling ? now : state.sampledAt,
    });
    await announce(tx, at, await record(tx, { began, changed, gone }, contexts, at));
  });
}

async function readSystems(inventory: Inventory): Promise<System[] | Error> {
  const list = await inventory.reader('fresh').read(systemApi.list()).catch(asFailure);
  if (list instanceof Error) return list;
  return list.unreadable.length > 0 ? new Error(`One has ${list.unreadable[0]}.`) : list.rows;
}

/** A system that HID cannot reach reports no alerts. One that HID no longer manages has none to report. */
const inReach = ({ systemId }: Alert, systems: System[] | Error | undefined): boolean =>
  Array.isArray(systems) && (systems.find(({ id }) => id === systemId)?.accessible ?? true);
