import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer, sumOf } from '../../../command-kit/lists.ts';
import type { AttachedVolume } from '../../../hid/api/servers.ts';
import { catchHidFailure } from '../../../hid/errors.ts';
import { attachedLuns, attachedPorts, listServerVolumes } from '../../../inventory/attachments.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { SERVER_KIND, SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { formatSize } from '../../../text/sizes.ts';
import { compareNaturally } from '../../../text/words.ts';
import { uniqueKeyOfVolume, VOLUME_COLUMNS, volumeDisplayName } from '../volumes/volume-facts.ts';
import { serverField } from './server-resource.ts';

export const serverVolumes = defineReadCommand({
  name: 'server volumes',
  summary: "List a server's volumes, with their ports and LUNs",
  openToRequesters: true,
  example: 'db-1',
  fields: { server: serverField, system: systemField, ...COMMON_LIST_FIELDS },
  async read(values, { finder, reader }) {
    const { server } = values;
    const lists = await Promise.all(
      (values.system ? [values.system] : await finder.all(SYSTEM_KIND)).map(async ({ id }) => {
        const list = await listServerVolumes(reader, id, server).catch(catchHidFailure);
        if (list instanceof Error) reader.gaps.add(`Left out: its volumes on ${id}. ${list.message}`);
        return list instanceof Error ? [] : list;
      }),
    );
    return listAnswer<AttachedVolume>(values, {
      noun: 'volume',
      where: [`attached to ${displayName(SERVER_KIND, server)}`],
      items: lists.flatMap((list) => list.toSorted((a, b) => compareNaturally(a.id, b.id))),
      open: (volume) => ({ label: volumeDisplayName(volume), line: `volume show ${uniqueKeyOfVolume(volume)}` }),
      lead: ['Name', 'LUN', 'Size', 'Ports'],
      columns: {
        ...VOLUME_COLUMNS,
        System: (volume) => volume.systemId,
        Ports: (volume) => attachedPorts(volume).join(', '),
        LUN: (volume) => attachedLuns(volume).join(', '),
      },
      total: (volumes) => `${formatSize(sumOf(volumes, ({ size }) => size))} in all`,
      next: [{ label: 'Attach volumes', line: `volume attach --to ${uniqueKey(SERVER_KIND, server)}` }],
    });
  },
});
