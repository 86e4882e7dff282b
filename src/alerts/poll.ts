import type { Logger } from 'pino';
import type { Clock } from '../basics/clock.ts';
import { newId } from '../basics/ids.ts';
import { systemApi } from '../hid/api/systems.ts';
import { asFailure } from '../hid/errors.ts';
import type { Inventory, Reader } from '../inventory/inventory.ts';
import { redrawCards } from '../store/cards.ts';
import type { Store } from '../store/store.ts';
import { type Incident, identityOf } from './alert.ts';
import { compare } from './comparison.ts';
import { openIncidents } from './incidents.ts';
import { readAlerts, withPoolNames } from './reading.ts';
import { route } from './subscriptions.ts';

interface Watch {
  store: Store;
  inventory: Inventory;
  clock: Clock;
  log: Logger;
}

/** Reads HID's alerts, and records what began, changed and cleared together with the cards that tell of it. */
export async function pollAlerts({ store, inventory, clock, log }: Watch): Promise<void> {
  const reader = inventory.reader('fresh');
  const reading = await readAlerts(reader).catch(asFailure);
  if (reading instanceof Error) return log.warn(`Alerts could not be read. ${reading.message}`);
  for (const problem of reading.problems) log.warn(problem);

  const { changed, ...comparison } = compare(await openIncidents(store.db), reading);
  const began = await withPoolNames(reader, comparison.began);
  const cleared = await onReachableSystems(reader, comparison.gone);
  if (began.length + changed.length + cleared.length === 0) return;

  await store.transact(async (tx) => {
    const now = clock.now();
    for (const alert of began) {
      const startedAt = Math.min(alert.raisedAt ?? now, now);
      await tx
        .insertInto('alerts')
        .values({ id: newId(), identity: identityOf(alert), alert: JSON.stringify(alert), started_at: startedAt })
        .execute();
    }
    for (const { incident, alert } of changed) {
      await tx
        .updateTable('alerts')
        .set({ alert: JSON.stringify(alert) })
        .where('id', '=', incident.id)
        .execute();
      await redrawCards(tx, `alert:${incident.id}`, 'alert');
    }
    for (const { id } of cleared) {
      await tx.updateTable('alerts').set({ resolved_at: now }).where('id', '=', id).execute();
      await redrawCards(tx, `alert:${id}`, 'alert');
    }
    await route(tx);
  });
}

/** A system that HID cannot reach reports no alerts, and that silence is not health. */
async function onReachableSystems(reader: Reader, gone: Incident[]): Promise<Incident[]> {
  if (gone.length === 0) return [];
  const systems = await reader.read(systemApi.list()).catch(asFailure);
  if (systems instanceof Error) return [];
  return gone.filter(
    ({ alert }) => systems.rows.find(({ id }) => id === alert.systemId)?.accessible ?? systems.unreadable.length === 0,
  );
}
