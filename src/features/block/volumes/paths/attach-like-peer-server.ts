import type { CommandScope } from '../../../../command-kit/context.ts';
import { optional } from '../../../../command-kit/fields/field.ts';
import { resourceField } from '../../../../command-kit/fields/references.ts';
import type { Server } from '../../../../hid/api/servers.ts';
import type { Volume } from '../../../../hid/api/volumes.ts';
import { attachedServerNames } from '../../../../inventory/attachments.ts';
import { SERVER_KIND } from '../../../../inventory/kinds/storage.ts';
import { factList, warning } from '../../../../text/document.ts';
import { CouldNotCheck, Refusal } from '../../../../text/refusal.ts';
import { commandToType, richText } from '../../../../text/rich-text.ts';
import { joinAsShortList, unique } from '../../../../text/words.ts';
import { requireServersVolumesBySystem } from '../../servers/attached-volumes.ts';
import type { RecordedLunPath } from '../removal-record.ts';
import { checkVolumeUses } from '../use-rules.ts';
import {
  describeServers,
  describeVolumes,
  groupedBySystem,
  uniqueKeyOfVolume,
  volumeDisplayName,
} from '../volume-facts.ts';
import { planDependenciesAcrossSystems, type VolumesOnSystem } from '../what-makes-a-plan-stale.ts';
import { PLACEHOLDER_SERVER_ID, planAttachOnPaths, type RequestedAttachment } from './attach-on-paths.ts';
import { describeServerIdentity, singlePathWarning } from './lun-paths.ts';
import { checkNewSharing, sharedStorageWarning } from './sharing.ts';

// Giving a server what its peer has: shared by `volume attach --like` and `server create --like`.

export const likeServerField = optional(
  resourceField(SERVER_KIND, {
    label: 'Like',
    hint: 'A peer in its cluster, whose volumes, LUNs, ports and host mode it gets.',
  }),
);

interface AttachLike {
  peer: Server;
  targets: Server[];
  /** Only these of the peer's volumes. */
  volumes?: Volume[] | undefined;
  members?: string[] | undefined;
  zoning: boolean;
  sameLuns?: boolean;
}

/** Where the peer sends each HBA port to its own storage ports, the new server's ports take their places, in order. */
function pathsFor(target: Server, peer: Server, paths: RecordedLunPath[]): RecordedLunPath[] {
  const counterpart = (wwpn: string) => target.wwpns[peer.wwpns.indexOf(wwpn)];
  return paths.map((path) => {
    const wwpns = path.wwpns.flatMap((wwpn) => counterpart(wwpn) ?? []);
    const isPart =
      target.wwpns.length === peer.wwpns.length &&
      wwpns.length === path.wwpns.length &&
      wwpns.length < target.wwpns.length;
    return { ...path, wwpns: isPart ? wwpns : [] };
  });
}

function requireSameProtocol(peer: Server, target: Server): void {
  const protocolOf = ({ iqns }: Server): string => (iqns ? 'iSCSI' : 'Fibre Channel');
  if (target.id === peer.id) throw new Refusal(`${peer.name} cannot be its own peer.`, 'like');
  if (protocolOf(target) !== protocolOf(peer))
    throw new Refusal(
      `${peer.name} uses ${protocolOf(peer)} and ${target.name} ${protocolOf(target)}, so they cannot have the same paths.`,
      'like',
    );
  if ((target.iqns ?? target.wwpns).length === 0)
    throw new Refusal(`${target.name} has no ${target.iqns ? 'IQN' : 'WWPN'} to attach through.`, 'like');
}

/** It gives nothing if the targets already have all that they would get. */
export async function planAttachLikePeerServer(
  scope: CommandScope,
  { peer, targets, volumes: named, members, zoning, sameLuns }: AttachLike,
) {
  const { reader } = scope;
  for (const target of targets) requireSameProtocol(peer, target);
  const existing = targets.filter(({ id }) => id !== PLACEHOLDER_SERVER_ID);
  const found = named ? groupedBySystem(named) : await requireServersVolumesBySystem([peer], scope, members);
  const all: VolumesOnSystem[] = await Promise.all(
    found.map(async ([systemId, volumes]) => ({
      systemId,
      volumes,
      uses: await checkVolumeUses(reader, 'attach', volumes, 'like', [peer, ...existing]),
    })),
  );
  // Among a cluster's shared volumes, one that the peer alone has is its own, such as its boot disk.
  const alone = all.flatMap(({ volumes, uses }) =>
    volumes.filter(({ id }) => uses.attachments.of(id).every(({ server }) => server.id === peer.id)),
  );
  const leftOut = named || members || alone.length === all.flatMap(({ volumes }) => volumes).length ? [] : alone;

  const wanted = all.flatMap(({ volumes, uses: { attachments } }) =>
    volumes
      .filter((volume) => !leftOut.includes(volume))
      .flatMap((volume): RequestedAttachment[] => {
        const holders = attachments.of(volume.id);
        const paths = holders.find(({ server }) => server.id === peer.id)?.volume.paths;
        if (!paths)
          throw attachments.doubt
            ? new CouldNotCheck(attachments.doubt)
            : new Refusal(`${peer.name} does not have ${volumeDisplayName(volume)}.`, 'like');
        return targets
          .filter(({ id }) => !holders.some(({ server }) => server.id === id))
          .map((server) => ({ volume, server, paths: pathsFor(server, peer, paths), zoning }));
      }),
  );
  if (wanted.length === 0) return undefined;

  const taken = new Set(wanted.map(({ volume }) => volume));
  const systems = all
    .map((system) => ({ ...system, volumes: system.volumes.filter((volume) => taken.has(volume)) }))
    .filter(({ volumes }) => volumes.length > 0);
  const { parts, doubt, resources, ...attaching } = await planAttachOnPaths(reader, wanted, { sameLuns });
  const bound = planDependenciesAcrossSystems(systems);
  const sharing = await checkNewSharing(scope, systems, targets);
  const mayBoot = unique(
    wanted
      .filter(({ volume, paths }) => alone.includes(volume) && paths.some(({ lun }) => lun === 0))
      .map(({ volume }) => volumeDisplayName(volume)),
  );
  const unlike = targets.filter(({ os }) => os !== peer.os).map(({ name, os }) => `${name} runs ${os}`);
  const onePath = targets.filter(({ wwpns }) => wwpns.length === 1).map(({ name }) => name);
  return {
    ...bound,
    ...attaching,
    title: `Attach ${describeVolumes([...taken])} to ${describeServers(targets)}, like ${peer.name}`,
    parts: [
      ...parts,
      factList({
        Zoning: zoning ? 'zones will be created' : 'left as it is, so the servers must be zoned to these ports',
      }),
      ...(leftOut.length > 0
        ? [
            warning(
              richText`Left out, because only ${peer.name} has them: ${joinAsShortList(leftOut.map(volumeDisplayName))}. To share one all the same, name it in ${commandToType('volume attach')}.`,
            ),
          ]
        : []),
      ...(mayBoot.length > 0
        ? [
            warning(
              `Only ${peer.name} has ${joinAsShortList(mayBoot)}, as LUN 0. If that is its boot disk, do not confirm: name the volumes to share instead.`,
            ),
          ]
        : []),
      ...(unlike.length > 0
        ? [
            warning(
              `The host modes differ: ${peer.name} runs ${peer.os}, and ${joinAsShortList(unlike)}. The paths get the mode in the table.`,
            ),
          ]
        : []),
      ...(onePath.length > 0 ? [singlePathWarning(onePath)] : []),
      ...systems.flatMap(({ uses }) => uses.warnings),
      ...sharedStorageWarning(
        unique(
          systems.flatMap(({ volumes, uses }) =>
            volumes.flatMap(({ id }) => attachedServerNames(uses.attachments.of(id))),
          ),
        ),
      ),
      ...sharing.parts,
    ],
    guarded: sharing.guarded,
    resources: [...bound.resources, ...resources],
    // A server that is yet to be made has no id, so these go by name.
    basis: {
      ...bound.basis,
      ...Object.fromEntries(
        [peer, ...targets].map((server) => [`The server named ${server.name}`, describeServerIdentity(server)]),
      ),
    },
    doubt: bound.doubt ?? doubt ?? sharing.doubt,
    choices: { members: [...taken].map(uniqueKeyOfVolume) },
  };
}
