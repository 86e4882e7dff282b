import type { Pool } from '../../hid/api/pools.ts';
import type { Server } from '../../hid/api/servers.ts';
import { type AttachOptions, type DataSaving, type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { readServerAttachments } from '../../inventory/attachments.ts';
import { ResourceFinder } from '../../inventory/finder.ts';
import { uniqueKey } from '../../inventory/kinds/kind.ts';
import { POOL, SYSTEM } from '../../inventory/kinds/storage.ts';
import type { DocumentPart } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { formatSize } from '../../text/sizes.ts';
import { joinWords, normalizeName } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import { sizeField } from '../fields/basic.ts';
import { optional, withAliases } from '../fields/field.ts';
import { systemField } from '../fields/references.ts';
import { checkRows, duplicateChecker } from '../imports/check-rows.ts';
import type { ImportRow } from '../imports/describe-rows.ts';
import type { ImportedSheet } from '../imports/sheet-fields.ts';
import { requireSubscriptionRoom } from '../pools/subscription-limit.ts';
import { dataSavingField } from './data-saving.ts';
import { LUN_PATH_FIELDS, planLunPaths, serversField } from './lun-paths.ts';
import { choosePool, PLACEMENT_FIELDS } from './pool-choice.ts';
import { VOLUME_SIZES, volumeLabelField } from './volume-facts.ts';

export const VOLUME_IMPORT_COLUMNS = {
  name: withAliases(volumeLabelField({ label: 'Name' }), 'label', 'volume', 'volume name'),
  size: withAliases(sizeField({ label: 'Size' }, VOLUME_SIZES), 'capacity'),
  ...PLACEMENT_FIELDS,
  attach: withAliases(
    optional(serversField({ label: 'Attach to' })),
    'attached to',
    'server',
    'servers',
    'host',
    'hosts',
  ),
  system: withAliases(systemField, 'storage system'),
  hostMode: LUN_PATH_FIELDS.hostMode,
  zoning: LUN_PATH_FIELDS.zoning,
  unifyLuns: LUN_PATH_FIELDS.unifyLuns,
  saving: dataSavingField,
};

export interface VolumeImportRow extends ImportRow {
  size: number;
  pool: Pool;
  saving: DataSaving | undefined;
  servers: Server[];
  paths?: { attaching: AttachOptions; parts: DocumentPart[] } | undefined;
}

const AUTOMATIC_PATHS = { ports: undefined, wwpns: undefined, hostModeOptions: undefined };

/** Checks each row as `volume create` would, with the space that the rows above it take already counted. */
export function checkVolumeRows(
  source: ImportedSheet,
  systemId: string | undefined,
  scope: CommandScope,
): Promise<VolumeImportRow[]> {
  const { reader } = scope;
  const promised = new Map<string, number>();
  const promisedFrom = (pool: Pool): number => promised.get(uniqueKey(POOL, pool)) ?? 0;
  const claimName = duplicateChecker('name');
  const labels = new Map<string, Map<string, Volume>>();

  async function labelsOn(id: string): Promise<Map<string, Volume>> {
    const volumes = await reader.list(volumeApi.list(id), 'volume');
    const known = labels.get(id) ?? new Map(volumes.map((volume) => [normalizeName(volume.label), volume]));
    labels.set(id, known);
    return known;
  }

  // One row's pool must not settle the system for the next.
  const scopeForRow = () => {
    const finder = new ResourceFinder(reader, 'exact');
    if (systemId) finder.settleIds(SYSTEM, [systemId]);
    return { ...scope, finder, timeZone: 'UTC' };
  };

  return checkRows(
    source,
    VOLUME_IMPORT_COLUMNS,
    scopeForRow,
    async (values, row, { finder }): Promise<VolumeImportRow> => {
      const { name, size, tier, attach = [] } = values;
      if (!values.pool && !tier) throw new Refusal('Give a pool, or a tier.', 'pool');
      const pool = await choosePool(finder, values.pool, tier, size, promisedFrom);
      claimName(`${pool.systemId}:${name}`, row, name);
      const entry = { row: row.number, name, size, pool, saving: values.saving, servers: attach };

      const known = (await labelsOn(pool.systemId)).get(normalizeName(name));
      if (known) {
        const attachments = await readServerAttachments(reader, pool.systemId, attach);
        const lacking = attach.filter(({ id }) => !attachments.of(known.id).some(({ server }) => server.id === id));
        const unattached = `${attachments.doubt ? 'perhaps ' : ''}not attached to ${joinWords(lacking.map(({ name }) => name))}`;
        const differences = [
          ...(known.size === size ? [] : [formatSize(known.size)]),
          ...(values.pool && known.poolId !== pool.id ? ['in another pool'] : []),
          ...(lacking.length > 0 ? [unattached] : []),
        ];
        return { ...entry, existing: { differences } };
      }
      const paths =
        attach.length > 0
          ? await planLunPaths(reader, pool.systemId, attach, { ...values, ...AUTOMATIC_PATHS })
          : undefined;
      requireSubscriptionRoom({ ...pool, subscribed: pool.subscribed + promisedFrom(pool) }, size, 'size');
      promised.set(uniqueKey(POOL, pool), promisedFrom(pool) + size);
      return { ...entry, paths };
    },
  );
}
