import type { Server } from '../../hid/api/servers.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import type { VolumeAttachments } from '../../inventory/attachments.ts';
import { countWithNoun, joinAsShortList } from '../../text/words.ts';

export const describeServers = (targets: Server[]): string =>
  targets.length <= 3 ? joinAsShortList(targets.map(({ name }) => name)) : countWithNoun(targets.length, 'server');

/** The pairs of these volumes and these servers that are attached. */
export function attachedVolumeServerPairs(volumes: Volume[], targets: Server[], attachments: VolumeAttachments) {
  return volumes.flatMap((volume) =>
    targets
      .filter(({ id }) => attachments.of(volume.id).some(({ server }) => server.id === id))
      .map((server) => ({ volume, server })),
  );
}
