import type { Logger } from 'pino';
import { SAMPLE_INTERVAL_MS } from '../capacity/history.ts';
import { type StorageSystem, systemApi } from '../hid/api/systems.ts';
import { catchHidFailure } from '../hid/errors.ts';
import type { InventoryCache } from '../inventory/inventory-cache.ts';
import { type Clock, hasWaitElapsed, SECOND } from '../runtime/clock.ts';
import type { Store } from '../store/store.ts';
import type { Alert } from './alert.ts';
import { announceAlerts, loadIncidentsDueForAnnouncement } from './announcing.ts';
import { compareWithOpenIncidents } from './compare-polls.ts';
import { readCurrentFigures, storeCurrentFigures } from './current-figures.ts';
import { closeDuplicatesAndLoadOpenIncidents } from './duplicate-incidents.ts';
import { samplePoolsAndReadFillAlerts } from './early-warning.ts';
import { findEndedIncidents } from './ended-incidents.ts';
import { readAlertImpacts, withPoolNamesUnlessSlow } from './impact.ts';
import {
  detectMonitoringOutages,
  loadPollState,
  type PollState,
  pollStateAfterClockStepBack,
  savePollState,
} from './monitoring-outages.ts';
import { portsNamedInAlert } from './port-impact.ts';
import { type AlertsReadFromHid, readAlerts } from './read-from-hid.ts';
import { storePollAndListUpdates } from './store-poll-results.ts';

/** An announcement that falls due while the figures are being read goes out with this poll too. */
const TIME_TO_READ_FIGURES = 10 * SECOND;

interface AlertPollServices {
  store: Store;
  inventory: InventoryCache;
  clock: Clock;
  log: Logger;
}

/** Reads HID's alerts, and records what began, changed and cleared together with the messages that tell of it. */
export async function pollAlerts(watch: AlertPollServices): Promise<void> {
  const { store, inventory, clock, log } = watch;
  const { db } = store;
  const [open, stored] = await Promise.all([
    closeDuplicatesAndLoadOpenIncidents(store, clock.now()),
    loadPollState(db),
  ]);
  const reader = inventory.reader('monitoring');

  const before = open.length > 0 ? await readSystems(inventory) : undefined;
  const reading = await readAlerts(reader).catch(catchHidFailure);
  const systems = reading instanceof Error ? reading : await readSystems(inventory);
  for (const problem of reading instanceof Error ? [`Alerts could not be read. ${reading.message}`] : reading.problems)
    log.warn(problem);

  const now = clock.now();
  const state = pollStateAfterClockStepBack(stored, now);
  const openAlerts = open.map(({ alert }) => alert);
  const unseen = detectMonitoringOutages(state.misses, { reading, systems, open: openAlerts, now });
  const readings: AlertsReadFromHid[] = reading instanceof Error ? [unseen] : [unseen, reading];
  const sampling = !(systems instanceof Error) && hasWaitElapsed(SAMPLE_INTERVAL_MS, state.sampledAt ?? 0, now);
  // An early warning is looked at in every poll, so that it clears as soon as the pool is expanded.
  if (!(systems instanceof Error) && (sampling || openAlerts.some(({ component }) => component === 'forecast'))) {
    const known = [...openAlerts, ...readings.flatMap(({ firing }) => firing)];
    readings.push(await samplePoolsAndReadFillAlerts(db, reader, { systems, known, sampling, now }));
  }

  const { changed, ...compared } = compareWithOpenIncidents(open, readings);
  const gone = await findEndedIncidents(compared.gone, { before, after: systems }, inventory.reader('monitoring'));
  const began = await withPoolNamesUnlessSlow(compared.began, { db, clock, reader });
  const newsworthy = [
    ...began,
    ...changed.filter(({ incident, alert }) => outdatesImpact(incident.alert, alert)).map(({ alert }) => alert),
  ];
  const due =
    reading instanceof Error ? [] : await loadIncidentsDueForAnnouncement(db, open, clock.now() + TIME_TO_READ_FIGURES);
  const [contexts, figures] = await Promise.all([
    readAlertImpacts(newsworthy, { db, clock, reader }),
    readCurrentFigures(due, { db, clock, reader }),
  ]);

  await store.transact(async (tx) => {
    const at = clock.now();
    const good = !(reading instanceof Error) && reading.problems.length === 0;
    await savePollState(tx, {
      misses: unseen.misses,
      polledAt: now,
      lastGoodPollAt: good ? now : state.lastGoodPollAt,
      sampledAt: sampling ? now : state.sampledAt,
      systems: systems instanceof Error ? state.systems : withLastKnownNames(systems, state, inventory),
    });
    await storeCurrentFigures(tx, figures);
    await announceAlerts(tx, at, await storePollAndListUpdates(tx, { began, changed, gone }, contexts, at));
  });
}

/** HID has one alert for all of a system's ports, which can come to name another of them. */
const outdatesImpact = (before: Alert, after: Alert): boolean =>
  before.level !== after.level || portsNamedInAlert(before).join() !== portsNamedInAlert(after).join();

/** HID's own list of systems has no names, and a poll spends no calls on them. */
const withLastKnownNames = (
  systems: StorageSystem[],
  before: PollState,
  inventory: InventoryCache,
): PollState['systems'] =>
  systems.map(({ id, name }) => ({
    id,
    name: name || inventory.systemNames.known.get(id) || (before.systems.find((each) => each.id === id)?.name ?? ''),
  }));

async function readSystems(inventory: InventoryCache): Promise<StorageSystem[] | Error> {
  const list = await inventory.reader('monitoring').read(systemApi.list()).catch(catchHidFailure);
  if (list instanceof Error) return list;
  return list.unreadable.length > 0 ? new Error(`One has ${list.unreadable[0]}.`) : list.rows;
}
