import { facts, warning } from '../../basics/document.ts';
import { Doubt, Refusal } from '../../basics/refusal.ts';
import { count, listOf, naturally, unique } from '../../basics/words.ts';
import type { Server } from '../../hid/api/servers.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { type Attachments, attachmentsOn, lunsOf, serverNames } from '../../inventory/attachments.ts';
import { change } from '../command.ts';
import { advanced, alsoCalled, optional } from '../fields/field.ts';
import { toggle, wholeNumber } from '../fields/plain.ts';
import { systemFlag } from '../fields/references.ts';
import { PATH_FIELDS, planPaths, serverBasis, servers } from './paths.ts';
import {
  boundTo,
  MOST_TARGETS,
  namesOf,
  someVolumes,
  systemOf,
  volumeName,
  volumesNamed,
  volumeTable,
} from './volume-facts.ts';
import { cuttingOff, requireUnlocked } from './volume-lock.ts';
import { reportVolumes, volumesMemo } from './volume-report.ts';
import { checkUses } from './volume-use-rules.ts';

const HIGHEST_LUN = 2047;

const serversNamed = (targets: Server[]): string =>
  targets.length <= 3 ? listOf(targets.map(({ name }) => name)) : count(targets.length, 'server');

/** The pairs of these volumes and these servers that are attached. */
function attachedPairs(volumes: Volume[], targets: Server[], attachments: Attachments) {
  return volumes.flatMap((volume) =>
    targets
      .filter(({ id }) => attachments.of(volume.id).some(({ server }) => server.id === id))
      .map((server) => ({ volume, server })),
  );
}

export const volumeAttach = change({
  name: 'volume attach',
  summary: 'Attach volumes to servers',
  example: 'ora_data1 ora_data2 --to db-3',
  menu: 'Attach volumes',
  roles: ['storage'],
  risk: 'change',
  selfService: true,
  fields: {
    volumes: someVolumes,
    to: alsoCalled(servers({ label: 'Servers', hint: 'The servers that will use them.' }), 'server', 'servers'),
    system: systemFlag,
    lun: advanced(
      optional(
        wholeNumber(
          { label: 'First LUN', hint: 'Later volumes count on from it. HID picks otherwise.' },
          0,
          HIGHEST_LUN,
        ),
      ),
    ),
    ...PATH_FIELDS,
  },
  memo: volumesMemo,

  async plan(values, { reader }) {
    const { volumes, to, lun } = values;
    const systemId = systemOf(volumes);
    const uses = await checkUses(reader, 'attach', volumes, 'volumes');
    const { attachments } = uses;
    const [already] = attachedPairs(volumes, to, attachments);
    if (already)
      throw new Refusal(`${volumeName(already.volume)} is already attached to ${already.server.name}.`, 'to');

    const numbered = volumes.map(({ id }, index) => ({ id, lun: lun === undefined ? undefined : lun + index }));
    const luns = numbered.flatMap((each) => each.lun ?? []);
    const onTargets = await attachmentsOn(reader, systemId, luns.length > 0 ? to : []);
    requireFreeLuns(luns, onTargets);
    const { attaching, parts } = await planPaths(reader, systemId, to, values);
    const sharers = unique(volumes.flatMap(({ id }) => serverNames(attachments.of(id))));
    const title = `Attach ${volumesNamed(volumes)} to ${serversNamed(to)}`;
    const bound = boundTo(volumes, uses);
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
                `This shares storage with ${listOf(sharers)}. Servers that write to one volume need cluster software.`,
              ),
            ]
          : []),
      ],
      calls: [
        {
          title,
          write: volumeApi.attach(systemId, numbered, attaching),
          clue: { verb: 'attach', names: volumes.flatMap(namesOf) },
        },
      ],
      resources: [
        ...bound.resources,
        ...to.flatMap(({ id }) => luns.map((each) => `LUN ${each} of server ${id} on ${systemId}`)),
      ],
      basis: { ...bound.basis, ...serverBasis(to) },
      doubt: bound.doubt ?? onTargets.doubt,
      memo: { systemId, volumeIds: volumes.map(({ id }) => id), serverIds: attaching.serverIds },
    };
  },
  report: (memo, scope) => reportVolumes(memo, scope, 'new'),
});

function requireFreeLuns(luns: number[], attachments: Attachments): void {
  if (luns.some((lun) => lun > HIGHEST_LUN)) throw new Refusal(`The LUNs would run past ${HIGHEST_LUN}.`, 'lun');
  for (const { server, volume } of attachments.all) {
    const taken = lunsOf(volume).find((lun) => luns.includes(lun));
    if (taken !== undefined)
      throw new Refusal(`On ${server.name}, LUN ${taken} is ${volume.label || `volume ${volume.id}`}.`, 'lun');
  }
}

export const volumeDetach = change({
  name: 'volume detach',
  summary: 'Detach volumes from servers',
  example: 'ora_data1 --from db-3',
  roles: ['storage'],
  risk: 'guarded',
  fields: {
    volumes: someVolumes,
    from: alsoCalled(servers({ label: 'Servers', hint: 'The servers that lose them.' }), 'server', 'servers'),
    system: systemFlag,
    removeZone: advanced(toggle({ label: 'Remove the zone', hint: 'Also remove the connection and its SAN zone.' })),
  },

  async plan({ volumes, from, removeZone }, { reader, store }) {
    const title = `Detach ${volumesNamed(volumes)} from ${serversNamed(from)}`;
    const { outlivedLocks } = await requireUnlocked(store.db, volumes, title);
    const uses = await checkUses(reader, 'detach', volumes, 'volumes');
    const { attachments } = uses;
    const pairs = attachedPairs(volumes, from, attachments);
    const idle = volumes.find((volume) => !pairs.some((pair) => pair.volume === volume));
    const bystander = from.find((server) => !pairs.some((pair) => pair.server === server));
    if (idle || bystander) {
      if (attachments.doubt) throw new Doubt(attachments.doubt);
      const [which, whose] = idle ? [volumeName(idle), from] : [volumesNamed(volumes), bystander ? [bystander] : []];
      throw new Refusal(
        `${which} is not attached to ${listOf(
          whose.map(({ name }) => name),
          'or',
        )}.`,
        'from',
      );
    }
    if (pairs.length > MOST_TARGETS) {
      throw new Refusal(`That is ${pairs.length} detachments, and one change can make ${MOST_TARGETS}.`, 'volumes');
    }

    const onServers = await attachmentsOn(reader, systemOf(volumes), removeZone ? from : []);
    const others = onServers.all.filter(({ volume }) => !volumes.some(({ id }) => id === volume.id));
    const zone = await cuttingOff(
      store.db,
      others.map(({ volume }) => volume),
      title,
    );
    const sharingZone = unique(others.map(({ volume }) => volumeName(volume))).sort(naturally);
    const losers = listOf(
      from.map(({ name }) => name),
      'and',
      Infinity,
    );
    const bound = boundTo(volumes, uses);
    return {
      ...bound,
      stoppedByLocks: true,
      title,
      cutsOff: zone.cutsOff,
      outlivedLocks: [...outlivedLocks, ...zone.outlivedLocks],
      parts: [
        volumeTable(volumes, uses),
        facts({ System: systemOf(volumes), Zone: removeZone ? 'will be removed' : undefined }),
        warning(`${losers} will lose access at once. Unmount first. The data stays on the array.`),
        ...uses.warnings,
        ...(others.length > 0
          ? [
              warning(
                `Removing the zone may cut off ${count(others.length, 'other attachment')} of ${losers}: ${listOf(sharingZone)}.`,
              ),
            ]
          : []),
      ],
      calls: pairs.map(({ volume, server }) => ({
        title: `Detach ${volumeName(volume)} from ${server.name}`,
        write: volumeApi.detach(volume, server.id, removeZone),
        clue: { verb: 'detach', names: namesOf(volume) },
      })),
      basis: {
        ...bound.basis,
        ...serverBasis(from),
        'The list of volumes that share the zone': sharingZone.join(', '),
      },
      doubt: bound.doubt ?? onServers.doubt,
    };
  },
});
