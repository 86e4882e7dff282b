import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { CommandScope } from '../../../command-kit/context.ts';
import { serverApi } from '../../../hid/api/servers.ts';
import { formatWwidEnding, type Volume } from '../../../hid/api/volumes.ts';
import {
  attachedLuns,
  attachedPorts,
  readServerAttachments,
  readVolumeAttachments,
  type VolumeAttachment,
  type VolumeAttachments,
} from '../../../inventory/attachments.ts';
import { readVolumesById } from '../../../inventory/volumes-by-id.ts';
import { type DocumentPart, paragraph, table, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { inlineCode, richText } from '../../../text/rich-text.ts';
import { joinAsShortList, unique } from '../../../text/words.ts';
import { type RescanPurpose, rescanInstructions } from './paths/rescan-commands.ts';
import { VOLUME_COLUMNS, volumeDisplayName } from './volume-facts.ts';

export const volumesMemoSchema = z.object({
  systemId: z.string(),
  volumeIds: z.array(z.string()),
  serverIds: z.array(z.string()),
  /** The LUNs that were asked for, each on the server of that name. */
  luns: z.array(z.object({ volumeId: z.string(), server: z.string(), lun: z.number() })).optional(),
  /** Each volume was promised one LUN on all these servers. */
  sameLuns: z.boolean().optional(),
});
export type VolumesMemo = z.infer<typeof volumesMemoSchema>;

/** One for each system. */
export const volumesMemoListSchema = z.array(volumesMemoSchema);

/** HID may report success, and yet have given other LUNs than were asked for. */
function lunProblems(
  { luns = [], sameLuns }: VolumesMemo,
  volumes: Volume[],
  attachments: VolumeAttachments,
): DocumentPart[] {
  const problems = volumes.flatMap((volume) => {
    const found = attachments.of(volume.id);
    const wrong = found.flatMap(({ server, volume: attached }) => {
      const asked = luns.find((each) => each.volumeId === volume.id && each.server === server.name)?.lun;
      const given = attachedLuns(attached);
      return asked !== undefined && given.some((lun) => lun !== asked)
        ? `${volumeDisplayName(volume)} is LUN ${given.join(', ')} on ${server.name}, and not ${asked}`
        : [];
    });
    const differ = sameLuns && unique(found.flatMap((each) => attachedLuns(each.volume))).length > 1;
    return wrong.length === 0 && differ ? `${volumeDisplayName(volume)} has different LUNs on its servers` : wrong;
  });
  return problems.length > 0 ? [warning(`The LUNs are not as planned: ${joinAsShortList(problems)}.`)] : [];
}

/** What to look for on the server, among disks that are all alike. */
export function describeWwidEndings(volumes: Pick<Volume, 'id' | 'label'>[]): DocumentPart[] {
  const [only, another] = volumes;
  if (!only) return [];
  const ending = inlineCode(formatWwidEnding(only.id));
  return [
    paragraph(
      another
        ? richText`Each WWID ends in the volume's LDEV id: that of ${volumeDisplayName(only)} in ${ending}.`
        : richText`Its WWID ends in ${ending}.`,
    ),
  ];
}

async function requireVolumes({ reader }: CommandScope, { systemId, volumeIds }: VolumesMemo): Promise<Volume[]> {
  const volumes = await readVolumesById(reader, systemId, volumeIds);
  if (volumes.length < volumeIds.length) throw new Refusal('HID does not list all of the volumes.');
  return volumes;
}

export async function readAttachResultReport(memos: VolumesMemo[], scope: CommandScope): Promise<DocumentPart[]> {
  const parts = (await Promise.all(memos.map((memo) => readVolumesResultReport(memo, scope, 'new')))).flat();
  // Each system's report ends with the same advice.
  return parts.filter((part, index) => parts.findLastIndex((other) => isDeepStrictEqual(other, part)) === index);
}

/** The volumes as HID now has them, with their paths to the servers and the step that the servers need. */
export async function readVolumesResultReport(
  memo: VolumesMemo,
  scope: CommandScope,
  purpose: RescanPurpose,
): Promise<DocumentPart[]> {
  const { reader } = scope;
  const [volumes, servers] = await Promise.all([
    requireVolumes(scope, memo),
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
    ...lunProblems(memo, volumes, attachments),
    ...rescanInstructions(unique(rows.flatMap(({ path }) => path?.server ?? [])), purpose),
  ];
}

/** For a volume whose plan did not ask who has it. It asks now only if that takes few calls. */
export async function readResizeResultReport(memo: VolumesMemo, scope: CommandScope): Promise<DocumentPart[]> {
  const { reader } = scope;
  const volumes = await requireVolumes(scope, memo);
  const attachments = await readVolumeAttachments(reader, memo.systemId, volumes, { others: 'if known or few' });
  const holders = volumes.flatMap(({ id }) => attachments.of(id).map(({ server }) => server.id));
  const parts = await readVolumesResultReport({ ...memo, serverIds: unique(holders) }, scope, 'resized');
  const someUnknown = !attachments.complete || attachments.doubt;
  return someUnknown
    ? [...parts, paragraph('Rescan on every server that has it, so that it sees the new size.')]
    : parts;
}
