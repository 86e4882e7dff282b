import { describeGrowth, describeTimeUntilFull } from '../capacity/forecast-description.ts';
import { loadPoolForecast } from '../capacity/history.ts';
import { diskApi } from '../hid/api/disks.ts';
import { monitoringApi } from '../hid/api/monitoring.ts';
import { percentOfPoolCapacity, poolApi } from '../hid/api/pools.ts';
import { volumeApi } from '../hid/api/volumes.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { attachedServerNames, readSystemAttachments } from '../inventory/attachments.ts';
import { displayName } from '../inventory/kinds/kind.ts';
import { POOL_KIND, VOLUME_KIND } from '../inventory/kinds/storage.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import { type Clock, MINUTE, SECOND } from '../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import { type DocumentPart, factList } from '../text/document.ts';
import { formatPercent, formatSize } from '../text/sizes.ts';
import { formatDuration } from '../text/times.ts';
import { isSameName, joinAsShortList, unique } from '../text/words.ts';
import { type Alert, alertIdentity, isPoolAlert } from './alert.ts';
import { readPortImpact } from './port-impact.ts';
import { withPoolNames } from './read-from-hid.ts';

const PATIENCE = 5 * SECOND;
const LARGEST_SHOWN = 3;
/** A storm goes out as a digest, and must not start a second storm of reads. */
const MOST_OF_A_COMPONENT = 10;

export interface ImpactSources {
  db: ReadOnlyDb;
  clock: Clock;
  reader: InventoryReader;
}

type Finding = (alert: Alert, sources: ImpactSources) => Promise<Record<string, string | undefined>>;

const use: Finding = async ({ systemId, resource }, { db, clock, reader }) => {
  const pool = await reader.read(poolApi.get(systemId, resource));
  const outlook = await loadPoolForecast(db, pool, clock.now());
  const thresholds = Object.entries({ warning: pool.warningThreshold, critical: pool.criticalThreshold });
  return {
    Used: `${formatPercent(percentOfPoolCapacity(pool, pool.used))} of ${formatSize(pool.capacity)}, with ${formatSize(pool.free)} free`,
    Thresholds: thresholds.flatMap(([level, at]) => (at === undefined ? [] : `${level} at ${at}%`)).join(', '),
    Growth: describeGrowth(outlook.forecast),
    'Full in': describeTimeUntilFull(outlook),
  };
};

const volumesIn = async ({ systemId, resource }: Alert, reader: InventoryReader) =>
  (await reader.list(volumeApi.list(systemId), 'volume')).filter(({ poolId }) => poolId === resource);

const largest: Finding = async (alert, { reader }) => {
  const volumes = (await volumesIn(alert, reader))
    .sort((a, b) => (b.used ?? 0) - (a.used ?? 0))
    .slice(0, LARGEST_SHOWN);
  return {
    'Largest volumes': volumes
      .map((volume) => `${displayName(VOLUME_KIND, volume)} (${formatSize(volume.used ?? 0)})`)
      .join(', '),
  };
};

const dependants: Finding = async (alert, { reader, clock }) => {
  const [volumes, attachments] = await Promise.all([
    volumesIn(alert, reader),
    readSystemAttachments(reader, alert.systemId),
  ]);
  const names = joinAsShortList(unique(attachedServerNames(volumes.flatMap(({ id }) => attachments.of(id)))));
  const known = attachments.doubt ? names && `${names}, and perhaps others` : names || 'none';
  const age = clock.monotonic() - reader.serverVolumes.asOf;
  return {
    'Servers that depend on it': known && age >= MINUTE ? `${known} (as of ${formatDuration(age)} earlier)` : known,
  };
};

const placeOfDisk: Finding = async ({ systemId, resource }, { reader }) => {
  const disks = await reader.list(diskApi.list(systemId), 'disk');
  const failed = disks.find(({ location }) => isSameName(location, resource));
  if (!failed) return {};
  const { parityGroupId } = failed;
  const pools = await reader.list(poolApi.list(systemId), 'pool').catch(catchHidFailure);
  const onIt =
    pools instanceof Error
      ? undefined
      : pools.filter(({ parityGroupIds }) => parityGroupIds.some((id) => id === parityGroupId));
  const faulty = await reader.read(monitoringApi.alerts('disk', systemId)).catch(catchHidFailure);
  const unfit = faulty instanceof Error ? [] : faulty.rows.filter(({ level }) => level !== 'ok');
  const spares = disks.filter(
    (disk) =>
      disk !== failed &&
      !unfit.some((alert) => isSameName(alert.resource, disk.location)) &&
      disk.purpose === 'Spare' &&
      disk.type === failed.type &&
      disk.speed === failed.speed &&
      (disk.capacity ?? 0) >= (failed.capacity ?? 0),
  );
  return {
    Slot: failed.location,
    'Parity group': parityGroupId ?? 'none',
    'Pools on it': onIt && (joinAsShortList(onIt.map((pool) => displayName(POOL_KIND, pool))) || 'none'),
    'Matching spares': faulty instanceof Error ? undefined : String(spares.length),
  };
};

/** What an alert affects. Whatever cannot be read, or not soon, is left out: the alert must not wait for it. */
export async function readAlertImpact(alert: Alert, sources: ImpactSources): Promise<DocumentPart[]> {
  if (alert.component === 'port') return readPortImpact(alert, sources);
  const findings = isPoolAlert(alert) ? [use, largest, dependants] : alert.component === 'disk' ? [placeOfDisk] : [];
  const found = await Promise.all(
    findings.map((find) => withTimeout(sources.clock, PATIENCE, find(alert, sources).catch(catchHidFailure))),
  );
  return found.flatMap((values) => (values === TIMEOUT_SENTINEL || values instanceof Error ? [] : [factList(values)]));
}

/** Each alert's context, by its identity. A storm of disks does not cost a pool alert its own. */
export async function readAlertImpacts(alerts: Alert[], sources: ImpactSources): Promise<Map<string, DocumentPart[]>> {
  const stormy = unique(alerts.map(({ component }) => component)).filter(
    (component) => alerts.filter((alert) => alert.component === component).length > MOST_OF_A_COMPONENT,
  );
  const read = async (alert: Alert): Promise<[string, DocumentPart[]]> => [
    alertIdentity(alert),
    stormy.includes(alert.component) ? [] : await readAlertImpact(alert, sources),
  ];
  return new Map(await Promise.all(alerts.map(read)));
}

/** The alerts with their pools' names, if those come soon. */
export async function withPoolNamesUnlessSlow(alerts: Alert[], { clock, reader }: ImpactSources): Promise<Alert[]> {
  const found = await withTimeout(clock, PATIENCE, withPoolNames(reader, alerts));
  return found === TIMEOUT_SENTINEL ? alerts : found;
}
