import { MONITORED_COMPONENTS, monitoringApi } from '../hid/api/monitoring.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { readPoolsIgnoringFailures } from '../inventory/pools.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import { type Alert, type AlertComponent, isPoolAlert } from './alert.ts';
import { componentDisplayName } from './description.ts';

/** What HID said at one moment. */
export interface AlertsReadFromHid {
  firing: Alert[];
  /** The components whose alerts were read in full. Of any other, the lack of an alert says nothing. */
  complete: AlertComponent[];
  problems: string[];
}

export async function readAlerts(reader: InventoryReader, systemId?: string): Promise<AlertsReadFromHid> {
  const reading: AlertsReadFromHid = { firing: [], complete: [], problems: [] };
  const [capacity, hardware] = await Promise.all([
    reader.read(monitoringApi.healthy('capacity', systemId)).catch(catchHidFailure),
    reader.read(monitoringApi.healthy('hardware', systemId)).catch(catchHidFailure),
  ]);
  if (capacity instanceof Error && hardware instanceof Error) throw hardware;
  const healthy = [capacity, hardware].flatMap((summary) => (summary instanceof Error ? [] : summary));

  // A flag stays set when a second part fails, so the details of every flagged component are read each time.
  const lists = await Promise.all(
    MONITORED_COMPONENTS.map(async (component) => {
      const list = healthy.includes(component)
        ? { rows: [], unreadable: [] }
        : await reader.read(monitoringApi.alerts(component, systemId)).catch(catchHidFailure);
      const subject = `${componentDisplayName(component)} alerts could not be read`;
      if (list instanceof Error) reading.problems.push(`The ${subject}. ${list.message}`);
      else if (list.unreadable.length > 0) reading.problems.push(`Some ${subject} (${list.unreadable[0]}).`);
      else reading.complete.push(component);
      return list instanceof Error ? [] : list.rows;
    }),
  );
  reading.firing = lists.flat().filter(({ level }) => level !== 'ok');
  return reading;
}

/** Gives pool alerts the pool's label. An alert whose pool cannot be read goes out without it. */
export async function withPoolNames(reader: InventoryReader, alerts: Alert[]): Promise<Alert[]> {
  const systemIds = alerts.filter(isPoolAlert).map(({ systemId }) => systemId);
  const pools = await readPoolsIgnoringFailures(reader, systemIds);
  const labels = new Map(pools.map(({ systemId, id, label }) => [`${systemId}\n${id}`, label]));
  return alerts.map((alert) => {
    const label = isPoolAlert(alert) && labels.get(`${alert.systemId}\n${alert.resource}`);
    return label ? { ...alert, resourceName: label } : alert;
  });
}
