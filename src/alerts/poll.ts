import type { Logger } from 'pino';
import { type Clock, hasWaited } from '../basics/clock.ts';
import { SAMPLE_EVERY } from '../capacity/history.ts';
import { type System, systemApi } from '../hid/api/systems.ts';
import { asFailure } from '../hid/errors.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { Store } from '../store/store.ts';
import { announce } from './announcing.ts';
import { blindness, correctedForClockStep, loadWatch, saveWatch } from './blindness.ts';
import { compare } from './comparison.ts';
import { contextsFor, named } from './context.ts';
import { surveyPools } from './early-warning.ts';
import { endedAmong } from './endings.ts';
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
  const [open, stored] = await Promise.all([openIncidents(db), loadWatch(db)]);
  const reader = inventory.reader('fresh');

  const before = open.length > 0 ? await readSystems(inventory) : undefined;
  const reading = await readAlerts(reader).catch(asFailure);
  const systems = reading instanceof Error ? reading : await readSystems(inventory);
  for (const problem of reading instanceof Error ? [`Alerts could not be read. ${reading.message}`] : reading.problems)
    log.warn(problem);

  const now = clock.now();
  const state = correctedForClockStep(stored, now);
  const openAlerts = open.map(({ alert }) => alert);
  const unseen = blindness(state.misses, { reading, systems, open: openAlerts, now });
  const readings: Reading[] = reading instanceof Error ? [unseen] : [unseen, reading];
  const sampling = !(systems instanceof Error) && hasWaited(SAMPLE_EVERY, state.sampledAt ?? 0, now);
  // An early warning is looked at in every poll, so that it clears as soon as the pool is expanded.
  if (!(systems instanceof Error) && (sampling || openAlerts.some(({ component }) => component === 'forecast'))) {
    const known = [...openAlerts, ...readings.flatMap(({ firing }) => firing)];
    readings.push(await surveyPools(db, reader, { systems, known, sampling, now }));
  }

  const { changed, ...compared } = compare(open, readings);
  const gone = await endedAmong(compared.gone, { before, after: systems }, inventory.reader('fresh'));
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
      polledAt: now,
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
