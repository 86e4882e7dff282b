import type { Part } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize } from '../../basics/sizes.ts';
import { comparable, listOf } from '../../basics/words.ts';
import type { Pool } from '../../hid/api/pools.ts';
import type { Server } from '../../hid/api/servers.ts';
import { type Attaching, type Saving, type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { attachmentsOn } from '../../inventory/attachments.ts';
import { Finder } from '../../inventory/finder.ts';
import { keyOf, POOL, SYSTEM } from '../../inventory/kinds.ts';
import type { Scope } from '../context.ts';
import { alsoCalled, optional } from '../fields/field.ts';
import { size } from '../fields/plain.ts';
import { systemFlag } from '../fields/references.ts';
import { checkRows, firstUses } from '../imports/checking.ts';
import type { Entry } from '../imports/showing.ts';
import type { Source } from '../imports/source.ts';
import { savingField } from './data-saving.ts';
import { PATH_FIELDS, planPaths, servers } from './paths.ts';
import { choosePool, PLACEMENT_FIELDS } from './placement.ts';
import { requireRoom } from './pool-effect.ts';
import { VOLUME_SIZES, volumeLabel } from './volume-facts.ts';

export const VOLUME_ROW = {
  name: alsoCalled(volumeLabel({ label: 'Name' }), 'label', 'volume', 'volume name'),
  size: alsoCalled(size({ label: 'Size' }, VOLUME_SIZES), 'capacity'),
  ...PLACEMENT_FIELDS,
  attach: alsoCalled(optional(servers({ label: 'Attach to' })), 'attached to', 'server', 'servers', 'host', 'hosts'),
  system: alsoCalled(systemFlag, 'storage system'),
  hostMode: PATH_FIELDS.hostMode,
  zoning: PATH_FIELDS.zoning,
  unifyLuns: PATH_FIELDS.unifyLuns,
  saving: savingField,
};

export interface VolumeEntry extends Entry {
  size: number;
  pool: Pool;
  saving: Saving | undefined;
  servers: Server[];
  paths?: { attaching: Attaching; parts: Part[] } | undefined;
}

const AUTOMATIC_PATHS = { ports: undefined, wwpns: undefined, hostModeOptions: undefined };

/** Checks each row as `volume create` would, with the space that the rows above it take already counted. */
export function checkVolumeRows(source: Source, systemId: string | undefined, scope: Scope): Promise<VolumeEntry[]> {
  const { reader } = scope;
  const promised = new Map<string, number>();
  const promisedFrom = (pool: Pool): number => promised.get(keyOf(POOL, pool)) ?? 0;
  const claimName = firstUses('name');
  const labels = new Map<string, Map<string, Volume>>();

  async function labelsOn(id: string): Promise<Map<string, Volume>> {
    const volumes = await reader.list(volumeApi.list(id), 'volume');
    const known = labels.get(id) ?? new Map(volumes.map((volume) => [comparable(volume.label), volume]));
    labels.set(id, known);
    return known;
  }

  // One row's pool must not settle the system for the next.
  const scopeForRow = () => {
    const finder = new Finder(reader, 'exact');
    if (systemId) finder.settleIds(SYSTEM, [systemId]);
    return { ...scope, finder, timeZone: 'UTC' };
  };

  return checkRows(source, VOLUME_ROW, scopeForRow, async (values, row, { finder }): Promise<VolumeEntry> => {
    const { name, size, tier, attach = [] } = values;
    if (!values.pool && !tier) throw new Refusal('Give a pool, or a tier.', 'pool');
    const pool = await choosePool(finder, values.pool, tier, size, promisedFrom);
    claimName(`${pool.systemId}:${name}`, row, name);
    const entry = { row: row.number, name, size, pool, saving: values.saving, servers: attach };

    const known = (await labelsOn(pool.systemId)).get(comparable(name));
    if (known) {
      const attachments = await attachmentsOn(reader, pool.systemId, attach);
      const lacking = attach.filter(({ id }) => !attachments.of(known.id).some(({ server }) => server.id === id));
      const unattached = `${attachments.doubt ? 'perhaps ' : ''}not attached to ${listOf(lacking.map(({ name }) => name))}`;
      const differences = [
        ...(known.size === size ? [] : [formatSize(known.size)]),
        ...(values.pool && known.poolId !== pool.id ? ['in another pool'] : []),
        ...(lacking.length > 0 ? [unattached] : []),
      ];
      return { ...entry, existing: { differences } };
    }
    const paths =
      attach.length > 0 ? await planPaths(reader, pool.systemId, attach, { ...values, ...AUTOMATIC_PATHS }) : undefined;
    requireRoom({ ...pool, subscribed: pool.subscribed + promisedFrom(pool) }, size, 'size');
    promised.set(keyOf(POOL, pool), promisedFrom(pool) + size);
    return { ...entry, paths };
  });
}
