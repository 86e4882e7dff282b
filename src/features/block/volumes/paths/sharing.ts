import type { CommandScope } from '../../../../command-kit/context.ts';
import type { Server } from '../../../../hid/api/servers.ts';
import { systemApi } from '../../../../hid/api/systems.ts';
import type { Volume } from '../../../../hid/api/volumes.ts';
import { readServerAttachments, type VolumeAttachment } from '../../../../inventory/attachments.ts';
import type { InventoryReader } from '../../../../inventory/reader.ts';
import { volumeResourceId } from '../../../../inventory/volume-ids.ts';
import { groupedBy } from '../../../../runtime/grouping.ts';
import type { ReadOnlyDb } from '../../../../store/store.ts';
import { type DocumentPart, paragraph, warning } from '../../../../text/document.ts';
import { joinAsShortList, unique } from '../../../../text/words.ts';
import { isServerOfAttachment, loadRemovalIdentityTest, loadRemovalsOf } from '../removal-record.ts';
import { WRITTEN_BY_OTHERS } from '../use-rules.ts';
import type { VolumesOnSystem } from '../what-makes-a-plan-stale.ts';
import { PLACEHOLDER_SERVER_ID } from './attach-on-paths.ts';

export const sharedStorageWarning = (sharers: string[]): DocumentPart[] =>
  sharers.length > 0
    ? [
        warning(
          `This shares storage with ${joinAsShortList(sharers)}. Servers that write to one volume need cluster software.`,
        ),
      ]
    : [];

/** A warning where the servers that have a volume and those that get it would not be in one host mode. */
export function hostModeWarning(holders: VolumeAttachment[], newModes: string[]): DocumentPart[] {
  const modeOf = ({ server, volume }: VolumeAttachment) =>
    volume.paths.find(({ hostMode }) => hostMode)?.hostMode ?? server.os;
  const others = holders.filter((holder) => newModes.some((mode) => mode !== modeOf(holder)));
  const described = unique(others.map((holder) => `${holder.server.name} (${modeOf(holder)})`)).sort();
  return others.length > 0
    ? [
        warning(
          `The host modes differ: this attaches as ${joinAsShortList(unique(newModes))}, unlike ${joinAsShortList(described)}.`,
        ),
      ]
    : [];
}

/** A server that is to get a volume, and another that has it. */
interface NewNeighbours {
  target: Server;
  /** Undefined for a host that HID has no server for, with which nothing can be shown to be shared. */
  holder: Server | undefined;
  volume: Volume;
}

function newNeighboursOn({ volumes, uses }: VolumesOnSystem, targets: Server[]): NewNeighbours[] {
  return volumes.flatMap((volume) => {
    const servers = uses.attachments.of(volume.id).map(({ server }) => server);
    const hasUnlistedHost = uses.otherUsesOf(volume).some(({ kind }) => WRITTEN_BY_OTHERS.includes(kind));
    const holders = hasUnlistedHost ? [...servers, undefined] : servers;
    return targets
      .filter((target) => !servers.some(({ id }) => id === target.id))
      .flatMap((target) => holders.map((holder) => ({ target, holder, volume })));
  });
}

/** Leaves out the servers that hidbot has taken this very volume from. */
async function withoutFormerHolders(db: ReadOnlyDb, pairs: NewNeighbours[]): Promise<NewNeighbours[]> {
  const removals = await loadRemovalsOf(db, unique(pairs.map(({ volume }) => volume)));
  const identityOf = await loadRemovalIdentityTest(db, removals);
  const byVolume = new Map(
    groupedBy(removals, ({ volume }) => volumeResourceId(volume)).map((group) => [
      volumeResourceId(group[0].volume),
      group,
    ]),
  );
  return pairs.filter(
    ({ target, volume }) =>
      !byVolume
        .get(volumeResourceId(volume))
        ?.some(
          (removal) =>
            removal.volume.attachments.some((attachment) => isServerOfAttachment(target, attachment)) &&
            identityOf(removal, volume) === 'same',
        ),
  );
}

/** Leaves out the servers that have a volume in common on this system already. */
async function withoutSharers(reader: InventoryReader, systemId: string, pairs: NewNeighbours[]) {
  const open = pairs.flatMap(({ target, holder }) =>
    holder && target.id !== PLACEHOLDER_SERVER_ID ? [target, holder] : [],
  );
  const servers = [...new Map(open.map((server) => [server.id, server])).values()];
  const { all, of, doubt } = await readServerAttachments(reader, systemId, servers);
  const sharing = new Set(
    all.flatMap(({ server, volume }) => of(volume.id).map((other) => `${server.id} ${other.server.id}`)),
  );
  return { strangers: pairs.filter(({ target, holder }) => !sharing.has(`${target.id} ${holder?.id}`)), doubt };
}

/**
 * Giving a volume to one more server widens who can reach its data, so it needs approval. It does not where the new
 * server already shares a volume with each that has this one, or is getting back what it had.
 */
export async function checkNewSharing(
  { reader, store }: CommandScope,
  systems: VolumesOnSystem[],
  targets: Server[],
): Promise<{ guarded: boolean; parts: DocumentPart[]; doubt?: string | undefined }> {
  let strangers = systems.flatMap((system) => newNeighboursOn(system, targets));
  if (strangers.length === 0) return { guarded: false, parts: [] };
  strangers = await withoutFormerHolders(store.db, strangers);
  const own = systems.map(({ systemId }) => systemId);
  const reachable = (await reader.list(systemApi.list(), 'system')).filter(({ accessible }) => accessible);
  let doubt: string | undefined;
  for (const systemId of unique([...own, ...reachable.map(({ id }) => id)])) {
    const found = await withoutSharers(reader, systemId, strangers);
    strangers = found.strangers;
    if (own.includes(systemId)) doubt ??= found.doubt;
  }
  if (strangers.length === 0) return { guarded: false, parts: [] };

  const newcomers = joinAsShortList(unique(strangers.map(({ target }) => target.name)));
  const holders = joinAsShortList(
    unique(strangers.map(({ holder }) => holder?.name ?? 'a host that HID does not list')),
  );
  const why = `${newcomers} would reach the data of ${holders} for the first time, so this change is guarded.`;
  return { guarded: true, parts: [paragraph(why)], doubt };
}
