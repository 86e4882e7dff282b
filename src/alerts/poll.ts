import type { Logger } from 'pino';
import type { Workspace } from '../access/workspace.ts';
import type { Clock } from '../basics/clock.ts';
import { newId } from '../basics/ids.ts';
import { unlessInDoubt } from '../basics/refusal.ts';
import { systemApi } from '../hid/api/systems.ts';
import { asFailure } from '../hid/errors.ts';
import type { Inventory } from '../inventory/inventory.ts';
import { redrawCards } from '../store/cards.ts';
import type { Store } from '../store/store.ts';
import { type Incident, identityOf } from './alert.ts';
import { compare } from './comparison.ts';
import { openIncidents } from './incidents.ts';
import { readAlerts, withPoolNames } from './reading.ts';
import { allSubscriptions, route } from './subscriptions.ts';

interface Watch {
  store: Store;
  inventory: Inventory;
  workspace: Workspace;
  clock: Clock;
  log: Logger;
}

/** Reads HID's alerts, and records what began, changed and cleared together with the cards that tell of it. */
export async function pollAlerts(watch: Watch): Promise<void> {
  const { store, inventory, clock, log } = watch;
  const reader = inventory.reader('fresh');
  const open = await openIncidents(store.db);
  // A system can drop out or come back in the middle of a poll, so it must be in reach on both sides of the reading.
  const heard = await onReachableSystems(inventory, open);
  const reading = await readAlerts(reader).catch(asFailure);
  if (reading instanceof Error) return log.warn(`Alerts could not be read. ${reading.message}`);
  for (const problem of reading.problems) log.warn(problem);

  const { changed, ...comparison } = compare(open, reading);
  const began = await withPoolNames(reader, comparison.began);
  const cleared = await onReachableSystems(
    inventory,
    comparison.gone.filter((incident) => heard.includes(incident)),
  );
  if (began.length + changed.length + cleared.length === 0) return;
  const shared = await sharedChannels(watch);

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
    await route(
      tx,
      (await allSubscriptions(tx)).filter(({ channel }) => !shared.includes(channel)),
    );
  });
}

/** A channel can be shared after it subscribes. If Slack does not say, the check made then stands: an alert cannot wait. */
async function sharedChannels({ store, workspace, log }: Watch): Promise<string[]> {
  const shared = await Promise.all(
    (await allSubscriptions(store.db)).map(async ({ channel }) => {
      const place = await workspace.place(channel).catch(unlessInDoubt);
      if (!place?.sharedOutside) return [];
      log.warn({ channel }, 'A subscribed channel is now shared with another organisation, so it gets no new alerts');
      return [channel];
    }),
  );
  return shared.flat();
}

/** A system that HID cannot reach reports no alerts, and that silence is not health. */
async function onReachableSystems(inventory: Inventory, incidents: Incident[]): Promise<Incident[]> {
  if (incidents.length === 0) return [];
  const systems = await inventory.reader('fresh').read(systemApi.list()).catch(asFailure);
  if (systems instanceof Error) return [];
  return incidents.filter(
    ({ alert }) => systems.rows.find(({ id }) => id === alert.systemId)?.accessible ?? systems.unreadable.length === 0,
  );
}
