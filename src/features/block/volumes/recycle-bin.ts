import type { Change, ChangeStep } from '../../../changes/change.ts';
import type { CommandPlanner, RetiredVolumeInspection } from '../../../changes/pipeline-services.ts';
import type { Plan } from '../../../changes/plan.ts';
import { compareVolumes } from '../../../changes/records/volume-identity.ts';
import { hasBegun, hasReachedDeletes, possiblyUnsentStepsOfStage, waitingDeletes } from '../../../changes/stages.ts';
import { type CommandScope, createCommandScope } from '../../../command-kit/context.ts';
import type { CommandServices } from '../../../command-kit/services.ts';
import { serverApi } from '../../../hid/api/servers.ts';
import { lunsGivenBy } from '../../../hid/api/volume-calls.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { attachedServerNames } from '../../../inventory/attachments.ts';
import type { ReadPurpose } from '../../../inventory/read-purpose.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import { readVolumeUses } from '../../../inventory/volume-use.ts';
import { readVolumesById } from '../../../inventory/volumes-by-id.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import type { ReadOnlyDb } from '../../../store/store.ts';
import { type DocumentPart, warningWithGists } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { loadLocksOfVolumes } from './lock-checks.ts';
import { joinLunsOfPaths } from './paths/detaching.ts';
import { loadPendingDeletes, usedWhenRemoved, type VolumeRemoval, volumeRemovalsInChange } from './removal-record.ts';
import { deletionBlockerBesidesServers, VOLUME_USE_LOOKUPS_FOR_DELETE } from './use-rules.ts';
import { volumeDisplayName } from './volume-facts.ts';

// What is in the recycle bin: the volumes whose delete is agreed, and that are still as their retirement left them.

/** How a volume's own record shows that it is no longer the one that was retired, as it was left. It follows "it". */
export function differenceSinceRetirement(removal: VolumeRemoval, volume: Volume): string | undefined {
  const { volume: was, change } = removal;
  if (volume.label !== was.label) return `is now called ${volumeDisplayName(volume)}`;
  if (volume.size !== was.size || compareVolumes(was, volume) !== 'same') return 'has another size, pool or content';
  const used = usedWhenRemoved(removal);
  if (!hasReachedDeletes(change) || used === undefined || volume.used === used) return undefined;
  if (volume.used === undefined) return 'may have been written to: HID no longer says how much it holds';
  const [before, now] = [formatSize(used), formatSize(volume.used)];
  return `has been written to${before === now ? '' : `: it held ${before}, and now holds ${now}`}`;
}

export interface RecycleBin {
  all: VolumeRemoval[];
  /** The retirement that will delete this very volume, if one will. */
  of(volume: Volume): VolumeRemoval | undefined;
}

/** It holds the volumes of a scheduled retirement too. */
export async function loadRecycleBin(db: ReadOnlyDb): Promise<RecycleBin> {
  const all = (await loadPendingDeletes(db)).filter(({ change }) => change.state !== 'awaiting approval');
  const deletedFirst = all.toSorted((a, b) => Number(hasBegun(a.change)) - Number(hasBegun(b.change)));
  const byId = new Map(deletedFirst.map((removal) => [volumeResourceId(removal.volume), removal]));
  return {
    all,
    of(volume) {
      const removal = byId.size > 0 ? byId.get(volumeResourceId(volume)) : undefined;
      return removal && !differenceSinceRetirement(removal, volume) ? removal : undefined;
    },
  };
}

export async function requireNotRetired(db: ReadOnlyDb, volumes: Volume[], field: string): Promise<void> {
  const bin = await loadRecycleBin(db);
  for (const volume of volumes) {
    const change = bin.of(volume)?.change;
    if (change && hasBegun(change))
      throw new Refusal(`${volumeDisplayName(volume)} is retired already, by change ${change.id}.`, field);
  }
}

/** Reads the volumes of these deletes, and finds those that are not just as they were left. */
async function inspectRetiredVolumes(
  change: Change,
  deletes: ChangeStep[],
  { reader, store }: CommandScope,
): Promise<RetiredVolumeInspection> {
  const found: RetiredVolumeInspection = { toKeep: new Map(), doubt: undefined };
  const wanted = new Set(deletes);
  const removals = volumeRemovalsInChange(change).filter(({ deletion }) => deletion && wanted.has(deletion));
  if (removals.length < deletes.length) found.doubt = 'The record of what its volumes were like is damaged.';
  for (const retired of groupedBy(removals, ({ volume }) => volume.systemId)) {
    const ids = retired.map(({ volume }) => volume.id);
    const volumes = await readVolumesById(reader, retired[0].volume.systemId, ids);
    const uses = await readVolumeUses(reader, volumes, VOLUME_USE_LOOKUPS_FOR_DELETE);
    found.doubt ??= uses.doubt;
    const present = new Map((await loadLocksOfVolumes(store.db, volumes)).map((each) => [each.volume.id, each]));
    for (const removal of retired) {
      const { volume, lock } = present.get(removal.volume.id) ?? {};
      const servers = attachedServerNames(uses.attachments.of(removal.volume.id));
      const reasons = volume && [
        differenceSinceRetirement(removal, volume),
        servers.length > 0 && `is attached to ${joinAsShortList(servers)}`,
        lock && 'is locked',
        deletionBlockerBesidesServers(volume, uses),
      ];
      const reason = reasons ? reasons.find(Boolean) : 'no longer exists';
      if (reason) found.toKeep.set(volumeResourceId(removal.volume), `It ${reason}.`);
    }
  }
  return found;
}

/** What a plan takes that a retired volume would need to come back as it was: its LUN, or its server. */
export async function loadWarningsAboutRetiredVolumes(db: ReadOnlyDb, plan: Plan): Promise<DocumentPart[]> {
  const deletedPaths = new Set(plan.calls.flatMap(({ write }) => (write.method === 'DELETE' ? write.path : [])));
  const attaches = plan.calls.flatMap(({ write }) => lunsGivenBy(write) ?? []);
  if (deletedPaths.size + attaches.length === 0) return [];

  const own = new Set(plan.resources);
  const waiting = (await loadRecycleBin(db)).all
    .filter(({ volume }) => !own.has(volumeResourceId(volume)))
    .flatMap(({ volume }) => volume.attachments.map((attachment) => ({ volume, ...attachment })));
  const [lostServer, lostLun, mayLoseLun]: [string[], string[], string[]] = [[], [], []];
  for (const { volume, serverId, serverName, paths } of waiting) {
    const name = volumeDisplayName(volume);
    const luns = attaches
      .filter(({ systemId, serverIds }) => systemId === volume.systemId && serverIds.includes(serverId))
      .flatMap((each) => each.luns);
    const place = `${name} (LUN ${joinLunsOfPaths(paths)} on ${serverName})`;
    if (deletedPaths.has(serverApi.delete(serverId).path)) lostServer.push(name);
    else if (paths.some(({ lun }) => lun !== undefined && luns.includes(lun))) lostLun.push(place);
    else if (luns.includes(undefined)) mayLoseLun.push(place);
  }
  // They harm no data, so a retirement that comes after the plan does not make it stale.
  const advise = (names: string[], words: (list: string) => string): DocumentPart[] =>
    names.length > 0 ? [warningWithGists(words(joinAsShortList(names)), [])] : [];
  return [
    ...advise(
      lostServer,
      (list) => `Retired from this server: ${list}. Without it, a recovery can only stop the delete.`,
    ),
    ...advise(lostLun, (list) => `This takes the LUN of the retired ${list}. A recovery would have to use another.`),
    ...advise(
      mayLoseLun,
      (list) =>
        `HID picks the LUN, and may take that of the retired ${list}. A recovery would then have to use another.`,
    ),
  ];
}

/** How the change pipeline, which keeps a retirement's time, has its volumes looked at. */
export function createRetirementInspections(
  services: CommandServices,
): Pick<CommandPlanner, 'inspectBeforeDeleting' | 'beginInspection'> {
  return {
    async inspectBeforeDeleting(change, progress) {
      await services.inventory.catchUp();
      const watched = { ...services, ...(progress && { progress }) };
      const look = (purpose: ReadPurpose) =>
        inspectRetiredVolumes(change, possiblyUnsentStepsOfStage(change), createCommandScope(watched, purpose));
      const first = await look('last check');
      if (first.doubt || !progress?.hasAskedServers) return first;
      // The volumes were read before the servers were asked.
      const second = await look('second look');
      return { toKeep: new Map([...second.toKeep, ...first.toKeep]), doubt: second.doubt };
    },
    async beginInspection() {
      await services.inventory.catchUp();
      const scope = createCommandScope(services, 'refreshing');
      return (change) => inspectRetiredVolumes(change, waitingDeletes(change), scope);
    },
  };
}
