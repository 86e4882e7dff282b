import type { CommandArgs } from '../../../../changes/plan.ts';
import type { UnbatchedStage } from '../../../../command-kit/stages.ts';
import type { Server } from '../../../../hid/api/servers.ts';
import { type AttachOptions, type Volume, volumeApi } from '../../../../hid/api/volumes.ts';
import { readServerAttachments } from '../../../../inventory/attachments.ts';
import type { InventoryReader } from '../../../../inventory/reader.ts';
import { Refusal } from '../../../../text/refusal.ts';
import { countWithNoun, joinAsShortList } from '../../../../text/words.ts';
import { uniqueKeyOfServer } from '../removal-record.ts';
import { describeServers } from '../volume-facts.ts';
import { lunResourceIds, requireFreeLuns } from './lun-numbers.ts';
import { serverIdentityFacts } from './lun-paths.ts';

interface NewVolumesAtLuns {
  systemId: string;
  labels: string[];
  /** The volumes that already have one of those labels. */
  namesakes: Volume[];
  servers: Server[];
  firstLun: number;
  options: AttachOptions;
  /** The flags of `volume attach` that give those options. */
  args: CommandArgs;
}

/** HID's call that creates and attaches takes no LUN, so new volumes get theirs from a stage that follows the create. */
export async function planAttachNewVolumesAtLuns(
  reader: InventoryReader,
  { systemId, labels, namesakes, servers, firstLun, options, args }: NewVolumesAtLuns,
) {
  const [namesake] = namesakes;
  if (namesake)
    throw new Refusal(
      `${systemId} already has a volume named ${namesake.label}. With a LUN, the new volumes need names of their own.`,
      'lun',
    );
  const luns = labels.map((_, index) => firstLun + index);
  const onServers = await readServerAttachments(reader, systemId, servers);
  requireFreeLuns(luns, onServers);

  const description = luns.length > 1 ? `${firstLun} to ${luns.at(-1)}` : String(firstLun);
  const names = labels.length > 3 ? countWithNoun(labels.length, 'volume') : joinAsShortList(labels);
  const title = `Attach ${names} to ${describeServers(servers)} as LUN ${description}`;
  const call = {
    title,
    write: volumeApi.attach(
      systemId,
      luns.map((lun) => ({ id: 'new', lun })),
      options,
    ),
    jobHint: { verb: 'attach', names: labels },
    args: { ...args, volumes: labels, to: servers.map(uniqueKeyOfServer), system: [systemId], lun: [String(firstLun)] },
  };
  const resources = lunResourceIds(systemId, servers, luns);
  const work: UnbatchedStage = {
    title,
    role: 'storage',
    command: 'volume attach',
    filledLater: ['volumeId'],
    items: [{ calls: [call], resources, basis: serverIdentityFacts(servers) }],
  };
  return { work, resources, description, doubt: onServers.doubt };
}
