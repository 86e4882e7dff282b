import { z } from 'zod';
import { type Server, serverApi } from '../../hid/api/servers.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import {
  attachedLuns,
  attachedPorts,
  readServerAttachments,
  readVolumeAttachments,
  type VolumeAttachment,
} from '../../inventory/attachments.ts';
import { type DocumentPart, paragraph, table, warning } from '../../text/document.ts';
import { code, joinText, say, type Text } from '../../text/rich-text.ts';
import { joinWords, unique } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import { VOLUME_COLUMNS } from './volume-facts.ts';

export const volumesMemo = z.object({
  systemId: z.string(),
  volumeIds: z.array(z.string()),
  serverIds: z.array(z.string()),
});
export type VolumesMemo = z.infer<typeof volumesMemo>;

type Purpose = 'new' | 'resized';

/** What makes a server notice new or larger disks, by the start of its OS type. */
const RESCANS: [string, Record<Purpose, string>][] = [
  [
    'LINUX',
    { new: 'rescan-scsi-bus.sh && multipath -r', resized: 'rescan-scsi-bus.sh -s && multipathd resize map <name>' },
  ],
  ['VMWARE', { new: 'esxcli storage core adapter rescan --all', resized: 'esxcli storage core adapter rescan --all' }],
  ['WIN', { new: 'Update-HostStorageCache', resized: 'Update-HostStorageCache' }],
  ['AIX', { new: 'cfgmgr', resized: 'chvg -g <volume group>' }],
  ['SOLARIS', { new: 'cfgadm -al && devfsadm', resized: 'zpool online -e <pool> <disk>' }],
  ['HP_UX', { new: 'ioscan -fNC disk', resized: 'ioscan -fNC disk' }],
];

function rescanSteps(servers: Server[], purpose: Purpose): DocumentPart[] {
  const commandFor = ({ os }: Server) => RESCANS.find(([prefix]) => os.startsWith(prefix))?.[1][purpose];
  const steps = unique(servers.map(commandFor)).map((command): Text => {
    const names = joinWords(servers.filter((server) => commandFor(server) === command).map(({ name }) => name));
    return command ? say`Next, rescan on ${names}: ${code(command)}` : `Next, rescan the SCSI bus on ${names}.`;
  });
  return steps.length > 0 ? [paragraph(joinText(steps, '\n'))] : [];
}

/** The volumes as HID now has them, with their paths to the servers and the step that the servers need. */
export async function reportVolumes(
  memo: VolumesMemo,
  { reader }: CommandScope,
  purpose: Purpose,
): Promise<DocumentPart[]> {
  const [volumes, servers] = await Promise.all([
    Promise.all(memo.volumeIds.map((id) => reader.read(volumeApi.get(memo.systemId, id)))),
    Promise.all(memo.serverIds.map((id) => reader.read(serverApi.get(id)))),
  ]);
  if (servers.length === 0) return [table(volumes, VOLUME_COLUMNS)];

  const attachments = await readServerAttachments(reader, memo.systemId, servers);
  const rows = volumes.flatMap((volume): (Volume & { path?: VolumeAttachment })[] => {
    const paths = attachments.of(volume.id);
    return paths.length > 0 ? paths.map((path) => ({ ...volume, path })) : [volume];
  });
  return [
    table(rows, {
      ...VOLUME_COLUMNS,
      Server: ({ path }) => path?.server.name ?? (attachments.doubt ? 'unknown' : 'not attached'),
      Ports: ({ path }) => path && attachedPorts(path.volume).join(', '),
      LUN: ({ path }) => path && attachedLuns(path.volume).join(', '),
    }),
    ...(attachments.doubt ? [warning(attachments.doubt)] : []),
    ...rescanSteps(unique(rows.flatMap(({ path }) => path?.server ?? [])), purpose),
  ];
}

/** For a volume whose plan did not ask who has it. It asks now only if that takes few calls. */
export async function reportResizedVolumes(memo: VolumesMemo, scope: CommandScope): Promise<DocumentPart[]> {
  const { reader } = scope;
  const volumes = await Promise.all(memo.volumeIds.map((id) => reader.read(volumeApi.get(memo.systemId, id))));
  const attachments = await readVolumeAttachments(reader, memo.systemId, volumes, { others: 'if known or few' });
  const holders = volumes.flatMap(({ id }) => attachments.of(id).map(({ server }) => server.id));
  const parts = await reportVolumes({ ...memo, serverIds: unique(holders) }, scope, 'resized');
  const someUnknown = !attachments.complete || attachments.doubt;
  return someUnknown
    ? [...parts, paragraph('Rescan on every server that has it, so that it sees the new size.')]
    : parts;
}
