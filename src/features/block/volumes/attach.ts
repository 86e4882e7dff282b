import type { CommandScope } from '../../../command-kit/context.ts';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { toggleField } from '../../../command-kit/fields/basic.ts';
import {
  type FieldValues,
  inAdvancedSection,
  introducedByPrepositions,
  optional,
  withFlagAliases,
} from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import {
  attachedLuns,
  attachedServerNames,
  readServerAttachments,
  type VolumeAttachments,
} from '../../../inventory/attachments.ts';
import { factList } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { unique } from '../../../text/words.ts';
import { likeServerField, planAttachLikePeerServer } from './paths/attach-like-peer-server.ts';
import { buildAttachCalls } from './paths/attach-on-paths.ts';
import {
  chooseLuns,
  firstLunField,
  lunResourceIds,
  requireFreeLuns,
  warnOrRefuseOnLunClashes,
} from './paths/lun-numbers.ts';
import { LUN_PATH_FIELDS, planLunPaths, serverIdentityFacts, serversField } from './paths/lun-paths.ts';
import { checkNewSharing, hostModeWarning, sharedStorageWarning } from './paths/sharing.ts';
import { readAttachResultReport, volumesMemoListSchema } from './result-report.ts';
import { checkVolumeUses } from './use-rules.ts';
import {
  attachedVolumeServerPairs,
  describeServers,
  describeVolumes,
  systemIdOfVolumes,
  volumeDisplayName,
  volumeTable,
} from './volume-facts.ts';
import { volumesToAttachField } from './volume-suggestions.ts';
import { planDependenciesOnVolumes } from './what-makes-a-plan-stale.ts';

const fields = {
  volumes: optional(volumesToAttachField),
  to: introducedByPrepositions(
    withFlagAliases(
      serversField({ label: 'Servers', hint: 'The servers that will use them.' }),
      'server',
      'servers',
      'host',
      'hosts',
    ),
    'to',
  ),
  like: likeServerField,
  system: systemField,
  lun: firstLunField,
  anyLun: inAdvancedSection(
    toggleField({ label: 'Any LUN', hint: 'Let HID pick, even for a volume that has one LUN on its servers.' }),
  ),
  ...LUN_PATH_FIELDS,
};

const SETTLED_BY_PEER = ['lun', 'anyLun', 'ports', 'wwpns', 'hostMode', 'hostModeOptions'] as const;

export const volumeAttach = defineChangeCommand({
  name: 'volume attach',
  ownsBareVerb: true,
  summary: 'Attach volumes to servers, or give a server what its peer has',
  example: 'ora_data1 ora_data2 --to db-3',
  menu: 'Attach volumes',
  roles: ['storage'],
  risk: 'change',
  selfService: true,
  fields,
  oneOf: ['volumes', 'like'],
  memo: volumesMemoListSchema,

  async plan(values, scope, members) {
    const { volumes, to, like: peer, zoning, unifyLuns } = values;
    if (!peer) return planAttach(volumes ?? [], values, scope);
    const stray = SETTLED_BY_PEER.find((name) => values[name] !== undefined && values[name] !== false);
    if (stray) throw new Refusal(`This comes from ${peer.name}. Leave it out, or attach without a peer.`, stray);
    const plan = await planAttachLikePeerServer(scope, {
      peer,
      targets: to,
      volumes,
      members,
      zoning,
      sameLuns: unifyLuns,
    });
    if (!plan) throw new Refusal(`${peer.name} has no volume to share that ${describeServers(to)} lacks.`, 'like');
    return plan;
  },
  report: readAttachResultReport,
});

/** The LUN that a volume has on every one of its servers, if there is one. */
function commonLunOf({ id }: Volume, attachments: VolumeAttachments): number | undefined {
  const [only, another] = unique(attachments.of(id).flatMap(({ volume }) => attachedLuns(volume)));
  return another === undefined ? only : undefined;
}

async function planAttach(volumes: Volume[], values: FieldValues<typeof fields>, scope: CommandScope) {
  const { reader } = scope;
  const { to, lun: first, anyLun, unifyLuns, hostMode } = values;
  if (anyLun && first !== undefined) throw new Refusal('Give a first LUN or let HID pick, but not both.', 'anyLun');
  const systemId = systemIdOfVolumes(volumes);
  const uses = await checkVolumeUses(reader, 'attach', volumes, 'volumes', to);
  const { attachments } = uses;
  const [already] = attachedVolumeServerPairs(volumes, to, attachments);
  if (already)
    throw new Refusal(`${volumeDisplayName(already.volume)} is already attached to ${already.server.name}.`, 'to');

  const wantedLuns = volumes.map((volume, index) => ({
    volume,
    servers: to,
    lun: first !== undefined ? first + index : anyLun ? undefined : commonLunOf(volume, attachments),
  }));
  const wished = wantedLuns.flatMap(({ lun }) => lun ?? []);
  const onTargets = await readServerAttachments(reader, systemId, wished.length > 0 ? to : []);
  if (first !== undefined) requireFreeLuns(wished, onTargets);
  const { luns, clashes } = wished.length > 0 ? chooseLuns(wantedLuns, onTargets) : { luns: [], clashes: [] };
  const numbered = volumes.map((volume, index) => ({ volume, lun: luns[index] }));
  const lunOf = new Map(numbered.map(({ volume, lun }) => [volume, lun]));

  const { attaching, parts } = await planLunPaths(reader, systemId, to, values, luns.length > 0);
  const holders = volumes.flatMap(({ id }) => attachments.of(id));
  const sharing = await checkNewSharing(scope, [{ systemId, volumes, uses }], to);
  const bound = planDependenciesOnVolumes(volumes, uses);
  return {
    ...bound,
    title: `Attach ${describeVolumes(volumes)} to ${describeServers(to)}`,
    parts: [
      volumeTable(volumes, uses, luns.length > 0 ? { LUN: (volume) => String(lunOf.get(volume)) } : {}),
      factList({ System: systemId, LUN: first !== undefined && luns.length <= 20 ? luns.join(', ') : undefined }),
      ...parts,
      ...warnOrRefuseOnLunClashes(clashes, unifyLuns),
      ...hostModeWarning(
        holders,
        to.map(({ os }) => hostMode ?? os),
      ),
      ...uses.warnings,
      ...sharedStorageWarning(unique(attachedServerNames(holders))),
      ...sharing.parts,
    ],
    guarded: sharing.guarded,
    calls: buildAttachCalls(numbered, to, attaching),
    resources: [...bound.resources, ...lunResourceIds(systemId, to, luns)],
    basis: { ...bound.basis, ...serverIdentityFacts(to) },
    doubt: bound.doubt ?? onTargets.doubt ?? sharing.doubt,
    memo: [
      {
        systemId,
        volumeIds: volumes.map(({ id }) => id),
        serverIds: to.map(({ id }) => id),
        sameLuns: unifyLuns,
        luns: numbered.flatMap(({ volume, lun }) =>
          lun === undefined ? [] : to.map(({ name }) => ({ volumeId: volume.id, server: name, lun })),
        ),
      },
    ],
  };
}
