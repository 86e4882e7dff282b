import { deleteSamplesOfMissingPools, loadPoolForecast, storeCurrentPoolUse } from '../capacity/history.ts';
import { poolApi } from '../hid/api/pools.ts';
import type { StorageSystem } from '../hid/api/systems.ts';
import { catchHidFailure } from '../hid/errors.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import type { Db } from '../store/store.ts';
import type { Alert } from './alert.ts';
import type { AlertsReadFromHid } from './read-from-hid.ts';

const WARN_WITHIN_DAYS = 30;
/** A forecast that hovers round 30 days must not flap. */
const CLEAR_BEYOND_DAYS = 40;

interface Survey {
  systems: StorageSystem[];
  /** Alerts that are open or that HID has just reported. */
  known: Alert[];
  sampling: boolean;
  now: number;
}

/** Reads the pools, to sample their use and to warn of those that will soon be full. */
export async function samplePoolsAndReadFillAlerts(
  db: Db,
  reader: InventoryReader,
  { systems, known, sampling, now }: Survey,
): Promise<AlertsReadFromHid> {
  const reading: AlertsReadFromHid = { firing: [], complete: ['forecast'], problems: [] };
  for (const { id: systemId, name: systemName } of systems.filter(({ accessible }) => accessible)) {
    const pools = await reader.read(poolApi.list(systemId)).catch(catchHidFailure);
    if (pools instanceof Error || pools.unreadable.length > 0) reading.complete = [];
    else if (sampling) await deleteSamplesOfMissingPools(db, systemId, pools.rows);

    if (pools instanceof Error) continue;
    if (sampling) await storeCurrentPoolUse(db, pools.rows, now);

    const poolsWith = (component: Alert['component']) =>
      new Set(
        known
          .filter((alert) => alert.component === component && alert.systemId === systemId)
          .map(({ resource }) => resource),
      );
    const [warned, alerted] = [poolsWith('forecast'), poolsWith('pool')];
    // A warning begins only with a new sample. HID's own alert on a pool already shows the forecast,
    // and a second card would only be noise.
    for (const pool of pools.rows.filter(({ id }) => warned.has(id) || (sampling && !alerted.has(id)))) {
      await backgroundTimeSlicer.pauseIfDue();
      const { forecast } = await loadPoolForecast(db, pool, now);
      const limit = warned.has(pool.id) ? CLEAR_BEYOND_DAYS : WARN_WITHIN_DAYS;
      if (forecast.kind !== 'growing' || forecast.fullIn > limit) continue;
      const description = `It is forecast to fill within ${WARN_WITHIN_DAYS} days.`;
      reading.firing.push({
        systemId,
        systemName,
        component: 'forecast',
        resource: pool.id,
        refCode: '',
        level: 'warning',
        description,
      });
    }
  }
  return reading;
}
