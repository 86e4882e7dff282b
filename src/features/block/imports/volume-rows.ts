import type { CommandArgs } from '../../../changes/plan.ts';
import type { CommandScope } from '../../../command-kit/context.ts';
import { wholeNumberField } from '../../../command-kit/fields/basic.ts';
import { type Field, optional, withDefault, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { sizeField } from '../../../command-kit/fields/sizes.ts';
import type { Pool } from '../../../hid/api/pools.ts';
import type { Server } from '../../../hid/api/servers.ts';
import type { StorageSystem } from '../../../hid/api/systems.ts';
import { type AttachOptions, type DataSavingMode, type Volume, volumeApi } from '../../../hid/api/volumes.ts';
import { attachedLuns, readServerAttachments } from '../../../inventory/attachments.ts';
import { ResourceFinder } from '../../../inventory/finder.ts';
import { uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { MAX_SHEET_ROWS } from '../../../spreadsheets/limits.ts';
import type { SheetRow } from '../../../spreadsheets/sheet.ts';
import type { DocumentPart } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';
import { countWithNoun, isSameName, joinAsShortList, normalizeName, quoteAndTruncate } from '../../../text/words.ts';
import { requireLabelAllowedOn } from '../label-rules.ts';
import { requireSubscriptionRoom } from '../pools/oversubscription-limit.ts';
import { dataSavingField } from '../volumes/data-saving.ts';
import { VOLUME_SIZE_RANGE } from '../volumes/fields.ts';
import { numberedLabelsForSheetRow, volumeLabelField } from '../volumes/labels.ts';
import { lunField, requireFreeLuns } from '../volumes/paths/lun-numbers.ts';
import { LUN_PATH_FIELDS, lunPathArgs, planLunPaths, serversField } from '../volumes/paths/lun-paths.ts';
import { choosePool, POOL_AND_TIER_FIELDS, requirePoolInService } from '../volumes/pool-choice.ts';
import { loadRecycleBin } from '../volumes/recycle-bin.ts';
import { checkRows, createDuplicateValueCheck } from './check-rows.ts';
import type { PlannedImportItem } from './describe-rows.ts';
import { type ImportedSheet, sheetLayoutOf } from './sheet-fields.ts';

const MOST_IN_ROW = 100;

/** A row's first LUN, or the range of them all. */
const lunsField: Field<{ first: number; last?: number } | undefined> = {
  label: 'LUN',
  metavar: lunField.metavar,
  takes: 'word',
  control: lunField.control,
  required: false,
  aliases: [
    'luns',
    'lun id',
    'lun ids',
    'lun no',
    'lun number',
    'host lun',
    'host lun id',
    'hlu',
    'first lun',
    'start lun',
    'starting lun',
  ],
  async read([cell = ''], scope) {
    if (/^(|-+|n\/a|auto|any|next( free| available)?)$/i.test(cell)) return undefined;
    const [, from = cell, to] = /^(\d+) ?(?:-+|\.\.|to) ?(\d+)$/.exec(cell) ?? [];
    return { first: await lunField.read([from], scope), ...(to && { last: await lunField.read([to], scope) }) };
  },
};

/** An export gives a pool of several tiers as Silver+Bronze. That is no one tier, so such a row goes by its pool. */
const tierField: Field<string | undefined> = {
  ...POOL_AND_TIER_FIELDS.tier,
  read: (words, scope) => (/\w\+\w/.test(words.join()) ? undefined : POOL_AND_TIER_FIELDS.tier.read(words, scope)),
};

export const VOLUME_IMPORT_COLUMNS = {
  name: withFlagAliases(volumeLabelField({ label: 'Name' }), 'label', 'volume', 'volume name'),
  size: withFlagAliases(
    sizeField({ label: 'Size' }, VOLUME_SIZE_RANGE),
    'capacity',
    'lun size',
    'volume size',
    'ldev size',
    'disk size',
    'size each',
    'size per lun',
    'size per volume',
    'requested size',
  ),
  count: withFlagAliases(
    withDefault(wholeNumberField({ label: 'Quantity' }, 1, MOST_IN_ROW), 1),
    'qty',
    'lun count',
    'volume count',
    'no of luns',
    'no of volumes',
    'no of disks',
    'number of luns',
    'number of volumes',
    'number of disks',
    '# of luns',
    '# of volumes',
  ),
  pool: POOL_AND_TIER_FIELDS.pool,
  tier: tierField,
  attach: withFlagAliases(
    optional(serversField({ label: 'Attach to' })),
    'attached to',
    'server',
    'servers',
    'host',
    'hosts',
  ),
  lun: lunsField,
  system: withFlagAliases(systemField, 'storage system'),
  hostMode: LUN_PATH_FIELDS.hostMode,
  zoning: LUN_PATH_FIELDS.zoning,
  unifyLuns: LUN_PATH_FIELDS.unifyLuns,
  saving: dataSavingField,
};

export const VOLUME_SHEET_LAYOUT = sheetLayoutOf(
  { ...VOLUME_IMPORT_COLUMNS, systemName: { ...systemField, label: 'System name', aliases: [] } },
  {
    name: {
      fallbacks: [
        'lun name',
        'ldev name',
        'lun label',
        'ldev label',
        'volume label',
        'vol name',
        'disk name',
        'datastore',
        'datastore name',
      ],
    },
    size: { shared: true },
    pool: {
      shared: true,
      required: true,
      alternative: 'tier',
      fallbacks: ['pool name', 'pool id', 'storage pool', 'dp pool'],
    },
    tier: { shared: true, fallbacks: ['storage tier', 'service level', 'storage class', 'class'] },
    attach: {
      shared: true,
      pattern: /^((target|esxi?)?(server|host)(name)?s?\d?|(map(ped)?|present(ed)?|assign(ed)?)to(hosts?|servers?)?)$/,
      shape: /./,
    },
    system: { shared: true, fallbacks: ['array', 'array name', 'storage array', 'array serial'] },
    systemName: { shared: true },
    hostMode: { shared: true },
    zoning: { shared: true },
    unifyLuns: { shared: true },
    saving: { shared: true },
  },
  /^(description|mount(point)?|filesystem|fs|drive(letter)?|usage|total(size|capacity)?(in)?([mgt]i?b)?)$/,
  ['id', 'ldev', 'usedgib', 'allhostslisted'],
);

/** One volume. A row with a quantity gives several. */
export interface PlannedImportVolume extends PlannedImportItem {
  size: number;
  pool: Pool;
  saving: DataSavingMode | undefined;
  servers: Server[];
  lun: number | undefined;
  /** It is the first of its row, and its number follows those of volumes that exist. */
  followsOn: boolean;
  paths?: { attaching: AttachOptions; parts: DocumentPart[]; args: CommandArgs } | undefined;
}

const AUTOMATIC_PATHS = { ports: undefined, wwpns: undefined, hostModeOptions: undefined };

/** An export has the serial under System and the name beside it, and a row that is added may have either. */
function withSystemFromItsName(row: SheetRow): SheetRow {
  const { systemName, ...cells } = row.cells;
  return systemName && !cells.system ? { ...row, cells: { ...cells, system: systemName } } : row;
}

/** Checks each row as `volume create` would, with the space that the rows above it take already counted. */
export async function planVolumesFromRows(
  source: ImportedSheet,
  systemId: string | undefined,
  scope: CommandScope,
): Promise<PlannedImportVolume[]> {
  const { reader } = scope;
  const bin = await loadRecycleBin(scope.store.db);
  const promised = new Map<string, number>();
  const promisedFrom = (pool: Pool): number => promised.get(uniqueKey(POOL_KIND, pool)) ?? 0;
  const claimName = createDuplicateValueCheck('name');
  const claimLun = createDuplicateValueCheck('lun');
  const namesAbove: string[] = [];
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
    if (systemId) finder.settleIds(SYSTEM_KIND, [systemId]);
    return { ...scope, finder, timeZone: 'UTC' };
  };

  async function differencesOf(known: Volume, wanted: PlannedImportVolume, isPoolGiven: boolean): Promise<string[]> {
    const { pool, servers, size, lun } = wanted;
    const attachments = await readServerAttachments(reader, pool.systemId, servers);
    const attached = attachments.of(known.id);
    const lacking = servers.filter(({ id }) => !attached.some(({ server }) => server.id === id));
    const unattached = `${attachments.doubt ? 'perhaps ' : ''}not attached to ${joinAsShortList(lacking.map(({ name }) => name))}`;
    const elsewhere = lun !== undefined && attached.some(({ volume }) => !attachedLuns(volume).includes(lun));
    return [
      ...(bin.of(known) ? ['retired, and waiting to be deleted'] : []),
      ...(known.size === size ? [] : [formatSize(known.size)]),
      ...(isPoolGiven && known.poolId !== pool.id ? ['in another pool'] : []),
      ...(lacking.length > 0 ? [unattached] : []),
      ...(elsewhere ? ['at another LUN'] : []),
    ];
  }

  async function requireSystemCalled(given: string, { id, name }: StorageSystem): Promise<void> {
    const names = [id, name, (await reader.systemNames.read()).get(id)];
    if (!names.some((each) => each && isSameName(each, given)))
      throw new Refusal(`It is ${id}, but System name is ${quoteAndTruncate(given)}. Make them agree.`, 'system');
  }

  const sheet = { ...source, rows: source.rows.map(withSystemFromItsName) };
  const rows = await checkRows(sheet, VOLUME_IMPORT_COLUMNS, scopeForRow, async (values, row, { finder }) => {
    if (values.system && row.cells.systemName) await requireSystemCalled(row.cells.systemName, values.system);
    const { name, size, count, tier, attach = [], lun, saving } = values;
    if (!values.pool && !tier) throw new Refusal('Give a pool, or a tier.', 'pool');
    if (lun && attach.length === 0) throw new Refusal('A LUN needs servers to attach to as well.', 'lun');
    if (lun?.last !== undefined && lun.last - lun.first + 1 !== count)
      throw new Refusal(`LUNs ${lun.first} to ${lun.last} do not match a quantity of ${count}.`, 'lun');
    if (namesAbove.length + count > MAX_SHEET_ROWS)
      throw new Refusal(
        `One import makes at most ${countWithNoun(MAX_SHEET_ROWS, 'volume')}. Split the sheet.`,
        'count',
      );
    const pool = await choosePool(finder, values.pool, tier, size * count, promisedFrom);
    const inHid = await labelsOn(pool.systemId);
    const { names, followsOn } = numberedLabelsForSheetRow(name, count, () => [...inHid.keys(), ...namesAbove]);
    const followsHid = followsOn && numberedLabelsForSheetRow(name, count, () => [...inHid.keys()]).followsOn;
    for (const each of names) claimName(`${pool.systemId}:${each}`, row, each);
    namesAbove.push(...names.map(normalizeName));

    const entries = names.map(
      (each, index): PlannedImportVolume => ({
        ...{ row: row.number, name: each, size, pool, saving, servers: attach },
        lun: lun && lun.first + index,
        followsOn: followsHid && index === 0,
      }),
    );
    for (const entry of entries) {
      const known = inHid.get(normalizeName(entry.name));
      if (known) entry.existing = { differences: await differencesOf(known, entry, Boolean(values.pool)) };
    }
    const fresh = entries.filter(({ existing }) => !existing);
    if (fresh.length === 0) return entries;
    await requireLabelAllowedOn(reader, pool.systemId, names[0] ?? name);
    requirePoolInService(pool);

    const settings = { ...values, ...AUTOMATIC_PATHS };
    if (attach.length > 0) {
      const paths = { ...(await planLunPaths(reader, pool.systemId, attach, settings)), args: lunPathArgs(settings) };
      for (const entry of fresh) entry.paths = paths;
    }
    const luns = fresh.flatMap((entry) => entry.lun ?? []);
    if (lun) requireFreeLuns(luns, await readServerAttachments(reader, pool.systemId, attach));
    for (const server of attach)
      for (const each of luns) claimLun(`${pool.systemId}:${server.id}:${each}`, row, `LUN ${each} of ${server.name}`);
    const bytes = size * fresh.length;
    requireSubscriptionRoom({ ...pool, subscribed: pool.subscribed + promisedFrom(pool) }, bytes, 'size');
    promised.set(uniqueKey(POOL_KIND, pool), promisedFrom(pool) + bytes);
    return entries;
  });
  return rows.flat();
}
