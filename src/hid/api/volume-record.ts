import { z } from 'zod';
import { lettersAndDigits } from '../../text/words.ts';
import type { ServerCapabilities } from '../capabilities.ts';
import { hidIdSchema, hidTextSchema } from '../reply-values.ts';
import { type LunPath, lunPathSchema } from './servers.ts';

/** A part that a volume plays, whether or not a server has it. */
export type VolumeRoleOnArray =
  | 'primary'
  | 'secondary'
  | 'replication member'
  | 'snapshot'
  | 'active-active primary'
  | 'active-active secondary'
  | 'migrating'
  | 'command device'
  | 'shredding'
  | 'reserved';

/** The LUN paths to one host. It has no server id when HID has no server for it. */
export interface LunPathsToHost {
  serverId: string | undefined;
  paths: LunPath[];
}

/** What a volume's own record says of how it is used. HID says little, and its successors more. */
export interface UseInVolumeRecord {
  functions: VolumeRoleOnArray[];
  /** As in "snapshot" or "clone". */
  replication?: string | undefined;
  provisioning?: 'attached' | 'unattached' | 'unmanaged' | undefined;
  /** Undefined when the record does not list them, which is not the same as none. */
  hosts?: LunPathsToHost[] | undefined;
  /** Whether the record had the summary in which a successor says that a volume is replicated. */
  saysIfReplicated: boolean;
  /** Values that hidbot does not know, any of which may stand for a use. */
  unknown: string[];
}

// Each is missing or null in most rows, and a schema that fails for each of them would be slow.
const raw = z.unknown().optional();
export const VOLUME_USE_FIELDS = {
  dpVolumeType: hidTextSchema.nullish(),
  replicationGroupIdMap: raw,
  provisioningStatus: raw,
  attachedVolumeServerSummary: raw,
  dataProtectionSummary: raw,
  gadSummary: raw,
  migrationSummary: raw,
  commandDevice: raw,
};

type Wire = z.infer<z.ZodObject<typeof VOLUME_USE_FIELDS>> & { label: string; status: string; type: string };

export const VOLUME_STATUSES = ['Normal', 'Blocked', 'Busy', 'Shredding'];

const word = z.string();
const words = z.union([z.array(word), word.transform((one) => [one])]).nullish();
const protection = z.compile(z.object({ replicationType: words, volumeType: words, replicationGroupIdMap: raw }));
const activeActive = z.object({ volumeType: z.string().nullish() });
const migration = z.object({ migrationType: z.string().nullish(), ownerTaskId: raw });
const hosts = z.compile(
  z.array(
    z
      .object({ serverId: hidIdSchema.nullish(), paths: z.array(lunPathSchema).nullish() })
      .transform(({ serverId, paths }): LunPathsToHost => ({ serverId: serverId ?? undefined, paths: paths ?? [] })),
  ),
);

const PROVISIONING = { attached: 'attached', unattached: 'unattached', unmanaged: 'unmanaged' } as const;
const PAIR_PARTS = { pvol: 'primary', svol: 'secondary', unprotected: undefined } as const;
const ACTIVE_PARTS = {
  activeprimary: 'active-active primary',
  activesecondary: 'active-active secondary',
  notavailable: undefined,
} as const;
const MIGRATIONS = { migration: 'migrating', none: undefined } as const;

const isSet = (value: unknown): boolean => value !== undefined && value !== null && value !== false && value !== '';
/** The latest releases describe every volume's command device settings, and say there that it is none. */
const isCommandDevice = (value: unknown): boolean =>
  isSet(value) && !(value instanceof Object && 'commandDeviceEnabled' in value && value.commandDeviceEnabled === false);
const namesAGroup = (map: unknown): boolean => isSet(map) && /\d/.test(JSON.stringify(map));

/** Most of HID's volumes say nothing, and a site can have 65,000 of them. */
const NOTHING_RECORDED: UseInVolumeRecord = { functions: [], saysIfReplicated: false, unknown: [] };

export function parseUseInVolumeRecord(wire: Wire): UseInVolumeRecord {
  const unknown: string[] = [];
  function part<T>(field: keyof Wire, schema: z.ZodType<T>): T | undefined {
    if (!isSet(wire[field])) return undefined;
    const parsed = schema.safeParse(wire[field]);
    if (!parsed.success) unknown.push(`an unreadable ${field}`);
    return parsed.data;
  }
  function meaning<T>(what: string, value: string | null | undefined, meanings: Record<string, T>): T | undefined {
    if (!value) return undefined;
    if (Object.hasOwn(meanings, lettersAndDigits(value))) return meanings[lettersAndDigits(value)];
    unknown.push(`the ${what} ${value}`);
    return undefined;
  }

  if (wire.status && !VOLUME_STATUSES.includes(wire.status)) unknown.push(`the status ${wire.status}`);
  const provisioning = meaning('provisioning status', part('provisioningStatus', word), PROVISIONING);
  const copies = part('dataProtectionSummary', protection);
  const moving = part('migrationSummary', migration);
  const types = copies?.replicationType?.filter((type) => !/^none$/i.test(type)) ?? [];
  const pairParts = [
    ...(copies?.volumeType ?? []).map((type) => meaning('protection type', type, PAIR_PARTS)),
    /p.?vol/i.test(wire.dpVolumeType ?? '') ? 'primary' : undefined,
    /s.?vol/i.test(wire.dpVolumeType ?? '') ? 'secondary' : undefined,
  ] as const;
  const grouped = types.length > 0 || [wire, copies].some((each) => namesAGroup(each?.replicationGroupIdMap));

  const found: (VolumeRoleOnArray | undefined | false)[] = [
    ...pairParts,
    grouped && !pairParts.some(Boolean) && 'replication member',
    wire.type === 'HTI' && !pairParts.includes('secondary') && 'snapshot',
    meaning('active-active type', part('gadSummary', activeActive)?.volumeType, ACTIVE_PARTS),
    meaning('migration type', moving?.migrationType, MIGRATIONS) ?? (isSet(moving?.ownerTaskId) && 'migrating'),
    isCommandDevice(wire.commandDevice) && 'command device',
    wire.status === 'Shredding' && 'shredding',
    isReservedLabel(wire.label) && 'reserved',
  ];
  const functions = [...new Set(found)].filter((each) => each !== undefined && each !== false);
  const listed = part('attachedVolumeServerSummary', hosts);
  const saysIfReplicated = wire.dataProtectionSummary !== undefined;
  if (functions.length + unknown.length === 0 && !provisioning && !listed && !saysIfReplicated) return NOTHING_RECORDED;

  const [type = ''] = types;
  const replication = /^snap/i.test(type) ? 'snapshot' : /^clone$/i.test(type) ? 'clone' : undefined;
  return { functions, replication, provisioning, hosts: listed, saysIfReplicated, unknown };
}

/** The fields without which a volume that is in use could be taken for one that is not. */
export function requiredVolumeUseFields(capabilities: ServerCapabilities): (keyof typeof VOLUME_USE_FIELDS)[] {
  if (capabilities.has('updates to replicated volumes')) return ['replicationGroupIdMap'];
  const summaries = ['attachedVolumeServerSummary', 'gadSummary', 'migrationSummary', 'commandDevice'] as const;
  return [
    ...(capabilities.has('provisioning status') ? (['provisioningStatus'] as const) : []),
    'dataProtectionSummary',
    ...(capabilities.has('volume summaries') ? summaries : []),
  ];
}

export const RESERVED_LABEL_PREFIX = 'HSA-reserved-';

/** A successor keeps volumes and pools for itself. Only their labels tell them from others. */
export const isReservedLabel = (label: string): boolean => label.startsWith(RESERVED_LABEL_PREFIX);
