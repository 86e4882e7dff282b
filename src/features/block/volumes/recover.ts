import type { Plan } from '../../../changes/plan.ts';
import { loadChangeOrRefuse } from '../../../changes/records/load.ts';
import type { CommandScope } from '../../../command-kit/context.ts';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { wordField } from '../../../command-kit/fields/basic.ts';
import { inAdvancedSection, optional } from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import type { Server } from '../../../hid/api/servers.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { attachedServerNames, readServerMapCovering } from '../../../inventory/attachments.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import { readVolumesById } from '../../../inventory/volumes-by-id.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import { type DocumentPart, paragraph, table, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, type RichText, richText } from '../../../text/rich-text.ts';
import { joinAsShortList, unique } from '../../../text/words.ts';
import { withoutVolumesBeingDeleted } from './lock-checks.ts';
import { planAttachOnPaths, type RequestedAttachment } from './paths/attach-on-paths.ts';
import { serverIdentityFacts } from './paths/lun-paths.ts';
import { sharedStorageWarning } from './paths/sharing.ts';
import { matchRememberedVolumes } from './remembered-volumes.ts';
import {
  isServerOfAttachment,
  loadLatestRemovalsOf,
  loadPendingDeletes,
  loadRemovalIdentityTest,
  type RemovedAttachment,
  type VolumeRemoval,
  volumeRemovalsInChange,
} from './removal-record.ts';
import { readAttachResultReport, volumesMemoListSchema } from './result-report.ts';
import { checkVolumeUses } from './use-rules.ts';
import {
  describeServers,
  describeVolumes,
  groupedBySystem,
  uniqueKeyOfVolume,
  VOLUME_COLUMNS,
  volumeDisplayName,
} from './volume-facts.ts';
import { volumesToRecoverField } from './volume-suggestions.ts';
import { planDependenciesAcrossSystems } from './what-makes-a-plan-stale.ts';

/** A volume as it is now, with the record of its removal. */
type Recoverable = Volume & { removal: VolumeRemoval };

export const volumeRecover = defineChangeCommand({
  name: 'volume recover',
  ownsBareVerb: true,
  summary: 'Take back a retirement or a detach: stop the delete, and attach on the same ports and LUNs',
  example: 'ora_redo1',
  roles: ['storage'],
  risk: 'change',
  isStop: true,
  fields: {
    volumes: optional(volumesToRecoverField),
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
    const { found: all, gone } = await findRemovals(scope, values.volumes, values.change, members);
    const { savable: found, warnings: tooLate } = await withoutVolumesBeingDeleted(scope.store.db, all, 'recovery');
    const recorded = found.flatMap(({ removal }) => removal.volume.attachments);
    const servers = await readServerMapCovering(reader, unique(recorded.map(({ serverId }) => serverId)));
    const serverFor = (attachment: RemovedAttachment): Server | undefined => {
      const server = servers.get(attachment.serverId);
      return server && isServerOfAttachment(server, attachment) ? server : undefined;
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
    const resourceIds = new Set(found.map(volumeResourceId));
    // Asked for a whole change, it stops even the deletes of volumes that it cannot find just now.
    const wholeChange = values.volumes ? undefined : values.change;
    const deletes = (await loadPendingDeletes(scope.store.db)).filter(
      ({ volume, change }) => resourceIds.has(volumeResourceId(volume)) || change.id === wholeChange,
    );
    const deletedServers = unique(recorded.filter((each) => !serverFor(each)).map(({ serverName }) => serverName));
    const serversGone = `HID no longer has ${joinAsShortList(deletedServers, 'or')}`;
    if (wanted.length + deletes.length === 0) {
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
    const whyUnattached = deletedServers.length > 0 ? `${serversGone}.` : 'There is nothing to attach.';
    return {
      ...bound,
      ...attaching,
      title:
        deletes.length > 0 || found.some(({ removal }) => removal.deletion)
          ? `Recover ${describeVolumes(found)}`
          : `Attach ${describeVolumes(found)} to ${describeServers(targets)} again`,
      parts: [
        ...(deletes.length > 0 ? [describeStop(deletes, wanted.length === 0 ? whyUnattached : undefined)] : []),
        ...tooLate,
        ...parts,
        table(unattached, { ...VOLUME_COLUMNS, 'To attach': () => 'nothing' }),
        ...(deletedServers.length > 0
          ? [
              warning(
                richText`${serversGone}. To use a volume elsewhere, follow with ${commandToType('volume attach')}.`,
              ),
            ]
          : []),
        ...(gone.length > 0
          ? [warning(`Not attached, because they no longer exist or cannot be recognised: ${joinAsShortList(gone)}.`)]
          : []),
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
      takesBack: deletesToTakeBack([...deletes, ...found.flatMap(({ removal }) => (removal.deletion ? removal : []))]),
      choices: { members: found.map(uniqueKeyOfVolume) },
    };
  },

  async planFromRecords(args, scope, { reason }) {
    const [changeId] = args.change ?? [];
    const pending = (await loadPendingDeletes(scope.store.db))
      .filter(({ change }) => changeId === undefined || change.id === changeId.toLowerCase())
      .map((removal) => ({ ...removal.volume, removal }));
    const matches = matchRememberedVolumes(args, pending, scope);
    const found = args.volumes?.length ? unique(matches.flatMap(({ volumes }) => volumes)) : pending;
    if (found.length === 0) return undefined;
    const unmatched = matches.flatMap(({ word, volumes }) => (volumes.length === 0 ? word : []));
    const deletes = found.map(({ removal }) => removal);
    const hadServers = found.some(({ attachments }) => attachments.length > 0);
    return {
      title: `Recover ${describeVolumes(found)}`,
      parts: [
        describeStop(deletes, reason),
        table(found, { ...VOLUME_COLUMNS, System: ({ systemId }) => systemId }),
        ...(unmatched.length > 0
          ? [warning(`Left out, because no delete is waiting: ${joinAsShortList(unmatched)}.`)]
          : []),
        ...(hadServers ? [paragraph('To attach as before, ask for the recovery again once that is mended.')] : []),
      ],
      target: describeVolumes(found),
      names: found.map(volumeDisplayName),
      resources: unique(found.map(volumeResourceId)),
      calls: [],
      check: 'volume list --retired',
      memo: [],
      isStop: true,
      takesBack: deletesToTakeBack(deletes),
    };
  },
  report: readAttachResultReport,
});

/** `whyUnattached` is for a recovery that does no more than that. */
function describeStop(deletes: VolumeRemoval[], whyUnattached?: RichText): DocumentPart {
  const volumes = describeVolumes([
    ...new Map(deletes.map(({ volume }) => [volumeResourceId(volume), volume])).values(),
  ]);
  return paragraph(
    whyUnattached
      ? richText`This only stops the delete of ${volumes}, and attaches nothing. ${whyUnattached}`
      : `Confirming stops the delete of ${volumes} at once.`,
  );
}

const deletesToTakeBack = (removals: VolumeRemoval[]): Plan['takesBack'] =>
  groupedBy(removals, ({ change }) => change.id).map((group) => ({
    changeId: group[0].change.id,
    resources: unique(group.map(({ volume }) => volumeResourceId(volume))),
  }));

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

  const identityOf = await loadRemovalIdentityTest(
    store.db,
    volumes.flatMap((volume) => removals.get(volumeResourceId(volume)) ?? []),
  );
  const found = volumes.flatMap((volume) => {
    const removal = removals.get(volumeResourceId(volume));
    const identity = removal && identityOf(removal, volume);
    // Whoever asks for a volume by its new name has said which they mean.
    if (removal && (identity === 'same' || (identity === 'renamed' && named))) return { ...volume, removal };
    if (!named) return [];
    throw new Refusal(
      richText`hidbot has no record of retiring or detaching ${volumeDisplayName(volume)}${changeId ? ` in change ${changeId}` : ''}. ${commandToType('volume list --retired')} shows what waits.`,
      'volumes',
    );
  });
  const keys = new Set(found.map(uniqueKeyOfVolume));
  const gone = named ? [] : recorded.filter((volume) => !keys.has(uniqueKeyOfVolume(volume))).map(volumeDisplayName);
  if (found.length === 0)
    throw new Refusal(`HID no longer has ${joinAsShortList(gone, 'or')}, as far as hidbot can tell.`, 'change');
  return { found, gone };
}
