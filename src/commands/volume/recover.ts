import { looksLikeAnotherVolume } from '../../changes/guards/locks.ts';
import { loadChangeOrRefuse } from '../../changes/records/load.ts';
import type { CommandScope } from '../../command-kit/context.ts';
import { defineChangeCommand } from '../../command-kit/declaration.ts';
import { wordField } from '../../command-kit/fields/basic.ts';
import { inAdvancedSection, optional } from '../../command-kit/fields/field.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { planAttachOnPaths, type RequestedAttachment } from '../../command-kit/volumes/attach-on-paths.ts';
import { describeServers } from '../../command-kit/volumes/attached-pairs.ts';
import { volumesField } from '../../command-kit/volumes/limits-and-fields.ts';
import { serverIdentityFacts } from '../../command-kit/volumes/lun-paths.ts';
import {
  awaitsDeletion,
  loadLatestRemovalsOf,
  loadVolumeIdsReusedSinceRemoval,
  type VolumeRemoval,
  volumeRemovalsInChange,
} from '../../command-kit/volumes/removal-record.ts';
import { readAttachResultReport, volumesMemoListSchema } from '../../command-kit/volumes/result-report.ts';
import { sharedStorageWarning } from '../../command-kit/volumes/sharing-warnings.ts';
import { checkVolumeUses } from '../../command-kit/volumes/use-rules.ts';
import {
  describeVolumes,
  groupedBySystem,
  uniqueKeyOfVolume,
  VOLUME_COLUMNS,
  volumeDisplayName,
  volumeResourceId,
} from '../../command-kit/volumes/volume-facts.ts';
import { planDependenciesAcrossSystems } from '../../command-kit/volumes/what-makes-a-plan-stale.ts';
import type { Server } from '../../hid/api/servers.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import { attachedServerNames, readServerMapCovering } from '../../inventory/attachments.ts';
import { readVolumesById } from '../../inventory/volumes-by-id.ts';
import { paragraph, table, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import { joinAsShortList, unique } from '../../text/words.ts';

/** A volume as it is now, with the record of its removal. */
type Recoverable = Volume & { removal: VolumeRemoval };

export const volumeRecover = defineChangeCommand({
  name: 'volume recover',
  summary: 'Take back a retirement or a detach: stop the delete, and attach on the same ports and LUNs',
  example: 'ora_redo1',
  roles: ['storage'],
  risk: 'change',
  isStop: true,
  fields: {
    volumes: optional(volumesField),
    change: inAdvancedSection(
      optional(
        wordField(
          { label: 'Change', hint: 'The retirement or detach to take back. The latest of each volume otherwise.' },
          'id',
          (typed) => typed.toLowerCase(),
        ),
      ),
    ),
    system: systemField,
  },
  oneOf: ['volumes', 'change'],
  memo: volumesMemoListSchema,

  async plan(values, scope, members) {
    const { reader } = scope;
    const { found, gone } = await findRemovals(scope, values.volumes, values.change, members);
    const recorded = found.flatMap(({ removal }) => removal.volume.attachments);
    const servers = await readServerMapCovering(reader, unique(recorded.map(({ serverId }) => serverId)));
    // HID may have given a deleted server's id to another.
    const serverFor = ({ serverId, serverName, paths }: (typeof recorded)[number]): Server | undefined => {
      const server = servers.get(serverId);
      const sameHba = paths.some(({ wwpns }) => wwpns.some((wwpn) => server?.wwpns.includes(wwpn)));
      return server?.name === serverName || sameHba ? server : undefined;
    };
    const present = unique(recorded.flatMap((each) => serverFor(each) ?? []));
    const systems = await Promise.all(
      groupedBySystem(found).map(async ([systemId, volumes]) => ({
        systemId,
        volumes,
        uses: await checkVolumeUses(reader, 'attach', volumes, 'volumes', present),
      })),
    );
    const wanted = systems.flatMap(({ volumes, uses }) =>
      volumes.flatMap((volume) =>
        volume.removal.volume.attachments.flatMap((attachment): RequestedAttachment[] => {
          const server = serverFor(attachment);
          if (!server || uses.attachments.of(volume.id).some((holder) => holder.server.id === server.id)) return [];
          // After an HBA was replaced, a path takes the WWPNs that the server has now.
          const paths = attachment.paths.map((path) =>
            path.wwpns.every((wwpn) => server.wwpns.includes(wwpn)) ? path : { ...path, wwpns: [] },
          );
          return [{ volume, server, paths, zoning: volume.removal.zonesRemoved }];
        }),
      ),
    );
    const retired = found.filter(({ removal }) => awaitsDeletion(removal));
    const deletedServers = unique(recorded.filter((each) => !serverFor(each)).map(({ serverName }) => serverName));
    const serversGone = `HID no longer has ${joinAsShortList(deletedServers, 'or')}`;
    if (wanted.length + retired.length === 0) {
      const why = deletedServers.length > 0 ? serversGone : 'it is attached as it was';
      throw new Refusal(
        `There is nothing to take back for ${describeVolumes(found)}: no delete is waiting, and ${why}.`,
        'volumes',
      );
    }

    const { parts, resources, doubt, ...attaching } = await planAttachOnPaths(reader, wanted);
    const targets = unique(wanted.map(({ server }) => server));
    const unattached = found.filter((volume) => !wanted.some((each) => each.volume === volume));
    const renamed = found.filter(({ label, removal }) => label !== removal.volume.label);
    const holders = systems.flatMap(({ volumes, uses }) => volumes.flatMap(({ id }) => uses.attachments.of(id)));
    const bound = planDependenciesAcrossSystems(systems);
    const retirements = unique(found.flatMap(({ removal }) => (removal.deletion ? removal.change.id : [])));
    return {
      ...bound,
      ...attaching,
      title:
        retirements.length > 0
          ? `Recover ${describeVolumes(found)}`
          : `Attach ${describeVolumes(found)} to ${describeServers(targets)} again`,
      parts: [
        ...(retired.length > 0
          ? [paragraph(`Confirming stops the delete of ${describeVolumes(retired)} at once.`)]
          : []),
        ...parts,
        table(unattached, { ...VOLUME_COLUMNS, 'To attach': () => 'nothing' }),
        ...(deletedServers.length > 0
          ? [
              warning(
                richText`${serversGone}. To use a volume elsewhere, follow with ${inlineCode('/hid volume attach')}.`,
              ),
            ]
          : []),
        ...(gone.length > 0 ? [warning(`Left out, because they no longer exist: ${joinAsShortList(gone)}.`)] : []),
        ...renamed.map(({ label, removal }) =>
          warning(`${label} was called ${volumeDisplayName(removal.volume)} then.`),
        ),
        ...systems.flatMap(({ uses }) => uses.warnings),
        ...sharedStorageWarning(wanted.length > 0 ? unique(attachedServerNames(holders)) : []),
      ],
      resources: [...bound.resources, ...resources],
      basis: { ...bound.basis, ...serverIdentityFacts(targets) },
      doubt: bound.doubt ?? doubt,
      isStop: wanted.length === 0,
      takesBack: retirements.map((changeId) => ({
        changeId,
        resources: found.filter(({ removal }) => removal.change.id === changeId).map(volumeResourceId),
      })),
      choices: { members: found.map(uniqueKeyOfVolume) },
    };
  },
  report: readAttachResultReport,
});

/** HID reuses ids, so the volume that has the id now may not be the one that was removed. */
const isSameVolume = (volume: Volume, { volume: was, deletion }: VolumeRemoval): boolean =>
  deletion?.state !== 'succeeded' &&
  !looksLikeAnotherVolume(was, volume) &&
  (volume.label === was.label || volume.size === was.size);

async function findRemovals(
  { reader, store }: CommandScope,
  named: Volume[] | undefined,
  changeId: string | undefined,
  members: string[] | undefined,
): Promise<{ found: Recoverable[]; gone: string[] }> {
  const ofChange =
    changeId === undefined ? undefined : volumeRemovalsInChange(await loadChangeOrRefuse(store.db, changeId));
  if (ofChange?.length === 0)
    throw new Refusal(`Change ${changeId} has no record of detaching or retiring a volume.`, 'change');
  const removals = ofChange
    ? new Map(ofChange.map((removal) => [volumeResourceId(removal.volume), removal]))
    : await loadLatestRemovalsOf(store.db, named ?? []);
  const recorded = (ofChange ?? [])
    .map(({ volume }) => volume)
    .filter((volume) => members?.includes(uniqueKeyOfVolume(volume)) ?? true);
  const volumes =
    named ??
    (
      await Promise.all(
        groupedBySystem(recorded).map(([systemId, each]) =>
          readVolumesById(
            reader,
            systemId,
            each.map(({ id }) => id),
          ),
        ),
      )
    ).flat();

  const reused = await loadVolumeIdsReusedSinceRemoval(
    store.db,
    volumes.flatMap((volume) => removals.get(volumeResourceId(volume)) ?? []),
  );
  const found = volumes.flatMap((volume) => {
    const removal = removals.get(volumeResourceId(volume));
    if (removal && isSameVolume(volume, removal) && !reused.has(volumeResourceId(volume)))
      return { ...volume, removal };
    if (!named) return [];
    throw new Refusal(
      richText`hidbot has no record of retiring or detaching ${volumeDisplayName(volume)}${changeId ? ` in change ${changeId}` : ''}. ${inlineCode('/hid volume list --retired')} shows what waits.`,
      'volumes',
    );
  });
  const keys = new Set(found.map(uniqueKeyOfVolume));
  const gone = named ? [] : recorded.filter((volume) => !keys.has(uniqueKeyOfVolume(volume))).map(volumeDisplayName);
  if (found.length === 0)
    throw new Refusal(`It is too late: HID no longer has ${joinAsShortList(gone, 'or')}.`, 'change');
  return { found, gone };
}
