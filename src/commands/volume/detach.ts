import { changeCommand } from '../../command-kit/declaration.ts';
import { toggleField } from '../../command-kit/fields/basic.ts';
import { advanced, withAliases } from '../../command-kit/fields/field.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { attachedVolumeServerPairs, describeServers } from '../../command-kit/volumes/attached-pairs.ts';
import { requireNoLockedVolumeLosesAccess, requireUnlocked } from '../../command-kit/volumes/lock-checks.ts';
import { serverIdentityFacts, serversField } from '../../command-kit/volumes/lun-paths.ts';
import { checkVolumeUses } from '../../command-kit/volumes/use-rules.ts';
import {
  bindPlanToVolumes,
  describeVolumes,
  MAX_VOLUMES_PER_CHANGE,
  systemIdOfVolumes,
  volumeName,
  volumeNamesInJobs,
  volumesField,
  volumeTable,
} from '../../command-kit/volumes/volume-facts.ts';
import { volumeApi } from '../../hid/api/volumes.ts';
import { readServerAttachments } from '../../inventory/attachments.ts';
import { facts, warning } from '../../text/document.ts';
import { CouldNotCheck, Refusal } from '../../text/refusal.ts';
import { compareNaturally, countOf, joinWords, unique } from '../../text/words.ts';

export const volumeDetach = changeCommand({
  name: 'volume detach',
  summary: 'Detach volumes from servers',
  example: 'ora_data1 --from db-3',
  roles: ['storage'],
  risk: 'guarded',
  fields: {
    volumes: volumesField,
    from: withAliases(serversField({ label: 'Servers', hint: 'The servers that lose them.' }), 'server', 'servers'),
    system: systemField,
    removeZone: advanced(
      toggleField({ label: 'Remove the zone', hint: 'Also remove the connection and its SAN zone.' }),
    ),
  },

  async plan({ volumes, from, removeZone }, { reader, store }) {
    const title = `Detach ${describeVolumes(volumes)} from ${describeServers(from)}`;
    const { outlivedLocks } = await requireUnlocked(store.db, volumes, title);
    const uses = await checkVolumeUses(reader, 'detach', volumes, 'volumes', from);
    const { attachments } = uses;
    const pairs = attachedVolumeServerPairs(volumes, from, attachments);
    const idle = volumes.find((volume) => !pairs.some((pair) => pair.volume === volume));
    const bystander = from.find((server) => !pairs.some((pair) => pair.server === server));
    if (idle || bystander) {
      if (attachments.doubt) throw new CouldNotCheck(attachments.doubt);
      const [which, whose] = idle ? [volumeName(idle), from] : [describeVolumes(volumes), bystander ? [bystander] : []];
      throw new Refusal(
        `${which} is not attached to ${joinWords(
          whose.map(({ name }) => name),
          'or',
        )}.`,
        'from',
      );
    }
    if (pairs.length > MAX_VOLUMES_PER_CHANGE) {
      throw new Refusal(
        `That is ${pairs.length} detachments, and one change can make ${MAX_VOLUMES_PER_CHANGE}.`,
        'volumes',
      );
    }

    const onServers = await readServerAttachments(reader, systemIdOfVolumes(volumes), removeZone ? from : []);
    const others = onServers.all.filter(({ volume }) => !volumes.some(({ id }) => id === volume.id));
    const zone = await requireNoLockedVolumeLosesAccess(
      store.db,
      others.map(({ volume }) => volume),
      title,
    );
    const sharingZone = unique(others.map(({ volume }) => volumeName(volume))).sort(compareNaturally);
    const losers = joinWords(
      from.map(({ name }) => name),
      'and',
      Infinity,
    );
    const bound = bindPlanToVolumes(volumes, uses);
    return {
      ...bound,
      stoppedByLocks: true,
      title,
      cutsOff: zone.cutsOff,
      outlivedLocks: [...outlivedLocks, ...zone.outlivedLocks],
      parts: [
        volumeTable(volumes, uses),
        facts({ System: systemIdOfVolumes(volumes), Zone: removeZone ? 'will be removed' : undefined }),
        warning(`${losers} will lose access at once. Unmount first. The data stays on the array.`),
        ...uses.warnings,
        ...(others.length > 0
          ? [
              warning(
                `Removing the zone may cut off ${countOf(others.length, 'other attachment')} of ${losers}: ${joinWords(sharingZone)}.`,
              ),
            ]
          : []),
      ],
      calls: pairs.map(({ volume, server }) => ({
        title: `Detach ${volumeName(volume)} from ${server.name}`,
        write: volumeApi.detach(volume, server.id, removeZone),
        jobHint: { verb: 'detach', names: volumeNamesInJobs(volume) },
      })),
      basis: {
        ...bound.basis,
        ...serverIdentityFacts(from),
        'The list of volumes that share the zone': sharingZone.join(', '),
      },
      doubt: bound.doubt ?? onServers.doubt,
    };
  },
});
