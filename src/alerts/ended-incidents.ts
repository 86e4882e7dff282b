import { poolApi } from '../hid/api/pools.ts';
import type { StorageSystem } from '../hid/api/systems.ts';
import { catchHidFailure } from '../hid/errors.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { type Alert, type Incident, isMonitoringOutage, isPoolAlert } from './alert.ts';

/** A system can drop out or come back in the middle of a poll, so the systems are read on both sides of the alerts. */
interface SystemLists {
  before: StorageSystem[] | Error | undefined;
  after: StorageSystem[] | Error;
}

type Ending = 'resolved' | 'not known' | NonNullable<Incident['removed']>;

async function endingOf(alert: Alert, { before, after }: SystemLists, reader: InventoryReader): Promise<Ending> {
  if (alert.component === 'hid') return 'resolved';
  if (after instanceof Error) return 'not known';
  const isItsSystem = ({ id }: StorageSystem): boolean => id === alert.systemId;
  if (!after.some(isItsSystem)) return 'system';
  if (isMonitoringOutage(alert)) return 'resolved';
  // A system that HID cannot reach reports no alerts.
  if (![before, after].every((list) => Array.isArray(list) && list.find(isItsSystem)?.accessible)) return 'not known';
  if (!isPoolAlert(alert)) return 'resolved';

  const pools = await reader.read(poolApi.list(alert.systemId)).catch(catchHidFailure);
  if (pools instanceof Error) return 'not known';
  if (pools.rows.some(({ id }) => id === alert.resource)) return 'resolved';
  return pools.unreadable.length > 0 ? 'not known' : 'pool';
}

/** Of the incidents that HID no longer reports, those that have ended. Each names what was removed, if anything was. */
export async function findEndedIncidents(
  gone: Incident[],
  systems: SystemLists,
  reader: InventoryReader,
): Promise<Incident[]> {
  const ended: Incident[] = [];
  for (const incident of gone) {
    await backgroundTimeSlicer.pauseIfDue();
    const ending = await endingOf(incident.alert, systems, reader);
    if (ending !== 'not known') ended.push({ ...incident, removed: ending === 'resolved' ? undefined : ending });
  }
  return ended;
}
