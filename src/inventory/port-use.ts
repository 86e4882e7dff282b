import type { AttachedVolume } from '../hid/api/servers.ts';
import { volumeApi } from '../hid/api/volumes.ts';
import { groupedBy } from '../runtime/grouping.ts';
import { compareNaturally, unique } from '../text/words.ts';
import { attachedPorts, readSystemAttachments, type VolumeAttachments } from './attachments.ts';
import type { InventoryReader } from './reader.ts';
import type { ServerVolumesFreshness } from './server-volumes-reader.ts';

interface HostVolume {
  /** A server's id or, for a host that HID does not manage, its host groups. */
  key: string;
  name: string;
  managed: boolean;
  volume: AttachedVolume;
}

/** Every host's paths to a system's volumes. */
export interface SystemPaths {
  attachments: VolumeAttachments;
  /** Undefined if this release does not give the paths of hosts that it does not manage. */
  outside: HostVolume[] | undefined;
}

export interface HostOnPorts {
  name: string;
  managed: boolean;
  /** Those that it reaches through the ports. */
  volumes: AttachedVolume[];
  /** Those of them that it reaches in no other way. */
  cutOff: AttachedVolume[];
  /** The ports through which it also reaches the rest. */
  otherPorts: string[];
}

export const OUTSIDE_HOSTS_UNKNOWN =
  'This release does not say whether hosts that it does not manage have paths there.';

export async function readSystemPaths(
  reader: InventoryReader,
  systemId: string,
  freshness: ServerVolumesFreshness,
): Promise<SystemPaths> {
  const attachments = await readSystemAttachments(reader, systemId, freshness);
  if (!(await reader.offers('volume summaries'))) return { attachments, outside: undefined };
  const { rows } = await reader.read(volumeApi.list(systemId));
  const outside = rows.flatMap(({ id, label, size, used, recordedUse: { hosts = [] } }) =>
    hosts
      .filter(({ serverId }) => serverId === undefined)
      .map(({ paths }) => {
        const groups = unique(paths.flatMap(({ hostGroup }) => hostGroup ?? [])).sort(compareNaturally);
        // A host has a group on each of its ports, and one is enough to know it by.
        const name = groups[0] ? `${groups[0]} (outside HID)` : 'a host outside HID';
        return {
          key: `outside ${groups.join()}`,
          name,
          managed: false,
          volume: { systemId, id, label, size, used, paths },
        };
      }),
  );
  return { attachments, outside };
}

const isAmong = (ports: string[], port: string): boolean =>
  ports.some((each) => each.toUpperCase() === port.toUpperCase());

/** Whether losing these ports would cut the volume off from its host. Each volume has paths of its own. */
export const hasNoPathBesides = (ports: string[], { paths }: AttachedVolume): boolean =>
  paths.length > 0 && paths.every(({ port }) => isAmong(ports, port));

/** The hosts with a path through any of the ports, by name. */
export function hostsOnPorts(ports: string[], { attachments, outside = [] }: SystemPaths): HostOnPorts[] {
  const managed = attachments.all.map(({ server: { id, name }, volume }) => ({ key: id, name, managed: true, volume }));
  const through = [...managed, ...outside].filter(({ volume }) =>
    volume.paths.some(({ port }) => isAmong(ports, port)),
  );
  return groupedBy(through, ({ key }) => key)
    .map((group) => {
      const volumes = group.map(({ volume }) => volume);
      return {
        name: group[0].name,
        managed: group[0].managed,
        volumes,
        cutOff: volumes.filter((volume) => hasNoPathBesides(ports, volume)),
        otherPorts: unique(volumes.flatMap(attachedPorts)).filter((port) => !isAmong(ports, port)),
      };
    })
    .sort((a, b) => compareNaturally(a.name, b.name));
}
