import { type Clock, SECOND } from '../basics/clock.ts';
import { facts, type Part } from '../basics/document.ts';
import { formatPercent, formatSize } from '../basics/sizes.ts';
import { LATE, within } from '../basics/tasks.ts';
import { listOf, sameWord, unique } from '../basics/words.ts';
import { outlookFor } from '../capacity/history.ts';
import { growthIn, whenFull } from '../capacity/outlook.ts';
import { diskApi } from '../hid/api/disks.ts';
import { monitoringApi } from '../hid/api/monitoring.ts';
import { percentOf, poolApi } from '../hid/api/pools.ts';
import { volumeApi } from '../hid/api/volumes.ts';
import { asFailure } from '../hid/errors.ts';
import { attachmentsOn, serverNames } from '../inventory/attachments.ts';
import type { Reader } from '../inventory/inventory.ts';
import { nameOf, POOL, VOLUME } from '../inventory/kinds.ts';
import type { Db } from '../store/store.ts';
import { type Alert, identityOf, isAboutPool } from './alert.ts';
import { withPoolNames } from './reading.ts';

const PATIENCE = 5 * SECOND;
const LARGEST_SHOWN = 3;
/** A storm goes out as a digest, and must not start a second storm of reads. */
const MOST_OF_A_COMPONENT = 10;

interface Sources {
  db: Db;
  clock: Clock;
  reader: Reader;
}

type Finding = (alert: Alert, sources: Sources) => Promise<Record<string, string | undefined>>;

const use: Finding = async ({ systemId, resource }, { db, clock, reader }) => {
  const pool = await reader.read(poolApi.get(systemId, resource));
  const outlook = await outlookFor(db, pool, clock.now());
  const thresholds = Object.entries({ warning: pool.warningThreshold, critical: pool.criticalThreshold });
  return {
    Used: `${formatPercent(percentOf(pool, pool.used))} of ${formatSize(pool.capacity)}, with ${formatSize(pool.free)} free`,
    Thresholds: thresholds.flatMap(([level, at]) => (at === undefined ? [] : `${level} at ${at}%`)).join(', '),
    Growth: growthIn(outlook.forecast),
    'Full in': whenFull(outlook),
  };
};

const volumesIn = async ({ systemId, resource }: Alert, reader: Reader) =>
  (await reader.list(volumeApi.list(systemId), 'volume')).filter(({ poolId }) => poolId === resource);

const largest: Finding = async (alert, { reader }) => {
  const volumes = (await volumesIn(alert, reader))
    .sort((a, b) => (b.used ?? 0) - (a.used ?? 0))
    .slice(0, LARGEST_SHOWN);
  return {
    'Largest volumes': volumes
      .map((volume) => `${nameOf(VOLUME, volume)} (${formatSize(volume.used ?? 0)})`)
      .join(', '),
  };
};

const dependants: Finding = async (alert, { reader }) => {
  const [volumes, attachments] = await Promise.all([volumesIn(alert, reader), attachmentsOn(reader, alert.systemId)]);
  const names = listOf(unique(serverNames(volumes.flatMap(({ id }) => attachments.of(id)))));
  return { 'Servers that depend on it': attachments.doubt ? names && `${names}, and perhaps others` : names || 'none' };
};

const placeOfDisk: Finding = async ({ systemId, resource }, { reader }) => {
  const disks = await reader.list(diskApi.list(systemId), 'disk');
  const failed = disks.find(({ location }) => sameWord(location, resource));
  if (!failed) return {};
  const { parityGroupId } = failed;
  const pools = await reader.list(poolApi.list(systemId), 'pool').catch(asFailure);
  const onIt =
    pools instanceof Error
      ? undefined
      : pools.filter(({ parityGroupIds }) => parityGroupIds.some((id) => id === parityGroupId));
  const faulty = await reader.read(monitoringApi.alerts('disk', systemId)).catch(asFailure);
  const unfit = faulty instanceof Error ? [] : faulty.rows.filter(({ level }) => level !== 'ok');
  const spares = disks.filter(
    (disk) =>
      disk !== failed &&
      !unfit.some((alert) => sameWord(alert.resource, disk.location)) &&
      disk.purpose === 'Spare' &&
      disk.type === failed.type &&
      disk.speed === failed.speed &&
      (disk.capacity ?? 0) >= (failed.capacity ?? 0),
  );
  return {
    Slot: failed.location,
    'Parity group': parityGroupId ?? 'none',
    'Pools on it': onIt && (listOf(onIt.map((pool) => nameOf(POOL, pool))) || 'none'),
    'Matching spares': faulty instanceof Error ? undefined : String(spares.length),
  };
};

/** What an alert affects. Whatever cannot be read, or not soon, is left out: the alert must not wait for it. */
export async function contextFor(alert: Alert, sources: Sources): Promise<Part[]> {
  const findings = isAboutPool(alert) ? [use, largest, dependants] : alert.component === 'disk' ? [placeOfDisk] : [];
  const found = await Promise.all(
    findings.map((find) => within(sources.clock, PATIENCE, find(alert, sources).catch(asFailure))),
  );
  return found.flatMap((values) => (values === LATE || values instanceof Error ? [] : [facts(values)]));
}

/** Each alert's context, by its identity. A storm of disks does not cost a pool alert its own. */
export async function contextsFor(alerts: Alert[], sources: Sources): Promise<Map<string, Part[]>> {
  const stormy = unique(alerts.map(({ component }) => component)).filter(
    (component) => alerts.filter((alert) => alert.component === component).length > MOST_OF_A_COMPONENT,
  );
  const read = async (alert: Alert): Promise<[string, Part[]]> => [
    identityOf(alert),
    stormy.includes(alert.component) ? [] : await contextFor(alert, sources),
  ];
  return new Map(await Promise.all(alerts.map(read)));
}

/** The alerts with their pools' names, if those come soon. */
export async function named(alerts: Alert[], { clock, reader }: Sources): Promise<Alert[]> {
  const found = await within(clock, PATIENCE, withPoolNames(reader, alerts));
  return found === LATE ? alerts : found;
}
