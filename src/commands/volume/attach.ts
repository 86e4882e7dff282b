import { changeCommand } from '../../command-kit/declaration.ts';
import { wholeNumberField } from '../../command-kit/fields/basic.ts';
import { advanced, optional, withAliases } from '../../command-kit/fields/field.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { attachedVolumeServerPairs, describeServers } from '../../command-kit/volumes/attached-pairs.ts';
import {
  LUN_PATH_FIELDS,
  planLunPaths,
  serverIdentityFacts,
  serversField,
} from '../../command-kit/volumes/lun-paths.ts';
import { reportVolumes, volumesMemo } from '../../command-kit/volumes/result-report.ts';
import { checkVolumeUses } from '../../command-kit/volumes/use-rules.ts';
import {
  bindPlanToVolumes,
  describeVolumes,
  systemIdOfVolumes,
  volumeName,
  volumeNamesInJobs,
  volumesField,
  volumeTable,
} from '../../command-kit/volumes/volume-facts.ts';
import { volumeApi } from '../../hid/api/volumes.ts';
import {
  attachedLuns,
  attachedServerNames,
  readServerAttachments,
  type VolumeAttachments,
} from '../../inventory/attachments.ts';
import { facts, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { joinWords, unique } from '../../text/words.ts';

const HIGHEST_LUN = 2047;

export const volumeAttach = changeCommand({
  name: 'volume attach',
  summary: 'Attach volumes to servers',
  example: 'ora_data1 ora_data2 --to db-3',
  menu: 'Attach volumes',
  roles: ['storage'],
  risk: 'change',
  selfService: true,
  fields: {
    volumes: volumesField,
    to: withAliases(serversField({ label: 'Servers', hint: 'The servers that will use them.' }), 'server', 'servers'),
    system: systemField,
    lun: advanced(
      optional(
        wholeNumberField(
          { label: 'First LUN', hint: 'Later volumes count on from it. HID picks otherwise.' },
          0,
          HIGHEST_LUN,
        ),
      ),
    ),
    ...LUN_PATH_FIELDS,
  },
  memo: volumesMemo,

  async plan(values, { reader }) {
    const { volumes, to, lun } = values;
    const systemId = systemIdOfVolumes(volumes);
    const uses = await checkVolumeUses(reader, 'attach', volumes, 'volumes', to);
    const { attachments } = uses;
    const [already] = attachedVolumeServerPairs(volumes, to, attachments);
    if (already)
      throw new Refusal(`${volumeName(already.volume)} is already attached to ${already.server.name}.`, 'to');

    const numbered = volumes.map(({ id }, index) => ({ id, lun: lun === undefined ? undefined : lun + index }));
    const luns = numbered.flatMap((each) => each.lun ?? []);
    const onTargets = await readServerAttachments(reader, systemId, luns.length > 0 ? to : []);
    requireFreeLuns(luns, onTargets);
    const { attaching, parts } = await planLunPaths(reader, systemId, to, values);
    const sharers = unique(volumes.flatMap(({ id }) => attachedServerNames(attachments.of(id))));
    const title = `Attach ${describeVolumes(volumes)} to ${describeServers(to)}`;
    const bound = bindPlanToVolumes(volumes, uses);
    return {
      ...bound,
      title,
      parts: [
        volumeTable(volumes, uses),
        facts({ System: systemId, LUN: luns.join(', ') }),
        ...parts,
        ...uses.warnings,
        ...(sharers.length > 0
          ? [
              warning(
                `This shares storage with ${joinWords(sharers)}. Servers that write to one volume need cluster software.`,
              ),
            ]
          : []),
      ],
      calls: [
        {
          title,
          write: volumeApi.attach(systemId, numbered, attaching),
          jobHint: { verb: 'attach', names: volumes.flatMap(volumeNamesInJobs) },
        },
      ],
      resources: [
        ...bound.resources,
        ...to.flatMap(({ id }) => luns.map((each) => `LUN ${each} of server ${id} on ${systemId}`)),
      ],
      basis: { ...bound.basis, ...serverIdentityFacts(to) },
      doubt: bound.doubt ?? onTargets.doubt,
      memo: { systemId, volumeIds: volumes.map(({ id }) => id), serverIds: attaching.serverIds },
    };
  },
  report: (memo, scope) => reportVolumes(memo, scope, 'new'),
});

function requireFreeLuns(luns: number[], attachments: VolumeAttachments): void {
  if (luns.some((lun) => lun > HIGHEST_LUN)) throw new Refusal(`The LUNs would run past ${HIGHEST_LUN}.`, 'lun');
  for (const { server, volume } of attachments.all) {
    const taken = attachedLuns(volume).find((lun) => luns.includes(lun));
    if (taken !== undefined)
      throw new Refusal(`On ${server.name}, LUN ${taken} is ${volume.label || `volume ${volume.id}`}.`, 'lun');
  }
}
