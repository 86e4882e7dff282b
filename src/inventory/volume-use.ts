import type { UseInVolumeRecord, VolumeRoleOnArray } from '../hid/api/volume-record.ts';
import type { Volume } from '../hid/api/volumes.ts';
import { compareNaturally, joinAsShortList, unique } from '../text/words.ts';
import { NO_ATTACHMENTS, readVolumeAttachments, type ServersToAsk, type VolumeAttachments } from './attachments.ts';
import { EMPTY_DRIVE_LOOKUP, readVolumeToDriveLookup } from './drive-volumes.ts';
import type { InventoryReader } from './reader.ts';

// The one answer to "how is this volume used?". Every answer and plan about a volume starts from it.

/** A use other than being attached to one of HID's servers. */
export interface VolumeUseBesidesAttachment {
  kind: VolumeRoleOnArray | 'outside host' | 'unnamed server' | 'pooled drive' | 'spare drive';
  /** Follows "is", as in "the primary of a snapshot pair". */
  description: string;
}

export interface VolumeUseLookup {
  attachments: VolumeAttachments;
  otherUsesOf(volume: Volume): VolumeUseBesidesAttachment[];
  /** Says what the volume's own record leaves open. Asking again will not help. */
  uncertaintyOf(volume: Volume): string | undefined;
  /** Says which reads failed. While it is set, no volume may be taken for unused. */
  doubt: string | undefined;
}

/** What to ask HID besides the volumes' own records. A change waits only for the answers that it depends on. */
export interface VolumeUseLookupOptions {
  servers: ServersToAsk | false;
  fileClusters: boolean;
}

/** How these volumes, all on one system, are used. */
export async function readVolumeUses(
  reader: InventoryReader,
  volumes: Volume[],
  { servers, fileClusters }: VolumeUseLookupOptions = { servers: { others: 'from the map' }, fileClusters: true },
): Promise<VolumeUseLookup> {
  const [first] = volumes;
  reader.volumesSeen.push(volumes);
  const [attachments, drives, summarised] = await Promise.all([
    servers && first ? readVolumeAttachments(reader, first.systemId, volumes, servers) : NO_ATTACHMENTS,
    fileClusters && first ? readVolumeToDriveLookup(reader) : EMPTY_DRIVE_LOOKUP,
    reader.offers('provisioning status'),
  ]);
  return {
    attachments,
    otherUsesOf(volume) {
      const uses = usesShownInVolumeRecord(volume);
      const askedAll = servers && servers.others !== 'if known';
      const unnamed = askedAll && !attachments.doubt && attachments.of(volume.id).length === 0;
      if (
        unnamed &&
        volume.recordedUse.provisioning === 'attached' &&
        !uses.some(({ kind }) => kind === 'outside host')
      )
        uses.push({ kind: 'unnamed server', description: 'attached to a server that HID does not name' });
      const { drive, cluster } = drives.of(volume) ?? {};
      if (drive) {
        const kind = drive.poolId === undefined ? 'spare drive' : 'pooled drive';
        uses.push({ kind, description: `a drive of file cluster ${cluster}, going by the drive's label` });
      }
      return uses;
    },
    uncertaintyOf: ({ recordedUse }) => uncertaintyIn(recordedUse, summarised),
    doubt: [attachments.doubt, drives.doubt].filter(Boolean).join(' ') || undefined,
  };
}

/** The uses that a volume's own record shows, with no further read. */
export function usesShownInVolumeRecord({ recordedUse }: Volume): VolumeUseBesidesAttachment[] {
  const { functions, replication = 'replication', provisioning, hosts = [] } = recordedUse;
  const descriptions: Record<VolumeRoleOnArray, string> = {
    primary: `the primary of a ${replication} pair`,
    secondary: `the copy in a ${replication} pair`,
    'replication member': 'part of a replication group',
    snapshot: 'a snapshot',
    'active-active primary': 'the primary of an active-active pair',
    'active-active secondary': 'the secondary of an active-active pair',
    migrating: 'being migrated',
    'command device': 'a command device, through which software controls the array',
    shredding: 'being shredded',
    reserved: "reserved for HID's own use",
  };
  const uses = functions.map((kind): VolumeUseBesidesAttachment => ({ kind, description: descriptions[kind] }));

  const outside = hosts.filter(({ serverId }) => serverId === undefined);
  if (provisioning !== 'unmanaged' && outside.length === 0) return uses;
  const groups = unique(outside.flatMap(({ paths }) => paths.flatMap(({ hostGroup }) => hostGroup ?? [])));
  const through = groups.length > 0 ? ` (host group ${joinAsShortList(groups.sort(compareNaturally))})` : '';
  return [{ kind: 'outside host', description: `mapped to a host outside HID${through}` }, ...uses];
}

function uncertaintyIn(
  { unknown, provisioning, saysIfReplicated }: UseInVolumeRecord,
  summarised: boolean,
): string | undefined {
  if (unknown.length > 0) return `HID gives it ${joinAsShortList(unknown)}, which hidbot does not know`;
  if (summarised && !provisioning) return 'HID does not say whether any host has it';
  return summarised && !saysIfReplicated ? 'HID does not say whether it is replicated' : undefined;
}

export const isOnUnlistedHost = (volume: Volume, uses: VolumeUseLookup): boolean =>
  uses.otherUsesOf(volume).some(({ kind }) => kind === 'outside host' || kind === 'unnamed server');

/** Everything but its servers that stands between a volume and "unused", in words. Empty when nothing does. */
export function describeUsesBesidesAttachment(volume: Volume, uses: VolumeUseLookup): string {
  const uncertainty = uses.uncertaintyOf(volume);
  const known = uses.otherUsesOf(volume).map(({ description }) => description);
  return [...known, ...(uncertainty ? [`unknown: ${uncertainty}`] : [])].join('; ');
}
