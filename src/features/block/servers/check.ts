import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import type { AttachedVolume, Server } from '../../../hid/api/servers.ts';
import {
  attachedLuns,
  attachedPorts,
  readSystemAttachments,
  type VolumeAttachments,
} from '../../../inventory/attachments.ts';
import { SERVER_KIND, SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { hasNoPathBesides } from '../../../inventory/port-use.ts';
import { countWithNoun, unique } from '../../../text/words.ts';

interface Finding {
  problem: 'One path' | 'LUNs differ';
  about: string;
  systemId?: string;
  detail: string;
  /** The volumes that have one path. */
  volumes?: string[];
}

function describeDetail({ detail, volumes: [first, ...others] = [] }: Finding): string {
  if (first === undefined) return detail;
  return `${others.length > 0 ? `${countWithNoun(others.length + 1, 'volume')}, such as ${first},` : first} ${detail}`;
}

const nameOf = ({ label, id }: AttachedVolume): string => label || `volume ${id}`;

/** The one part whose failure would cut the volume off, if there is one. */
function weakLink(volume: AttachedVolume): string | undefined {
  const port = attachedPorts(volume).find((each) => hasNoPathBesides([each], volume));
  if (port) return `port ${port}`;
  return unique(volume.paths.flatMap(({ wwpns }) => wwpns)).length === 1 ? 'one WWPN' : undefined;
}

function singlePaths(servers: Server[], systemId: string, { all }: VolumeAttachments): Finding[] {
  const weak = all.filter(({ server, volume }) => server.wwpns.length !== 1 && weakLink(volume));
  return servers.flatMap(({ id, name }) => {
    const volumes = weak.filter(({ server }) => server.id === id).map(({ volume }) => volume);
    const [first] = volumes;
    if (!first) return [];
    return [
      {
        problem: 'One path',
        about: name,
        systemId,
        detail: `through ${weakLink(first)} alone`,
        volumes: volumes.map(nameOf),
      },
    ];
  });
}

function differingLuns(systemId: string, attachments: VolumeAttachments): Finding[] {
  return unique(attachments.all.map(({ volume }) => volume.id)).flatMap((id) => {
    const sharers = attachments.of(id);
    const [first] = sharers;
    if (!first || unique(sharers.map(({ volume }) => attachedLuns(volume).sort().join())).length < 2) return [];
    const detail = sharers
      .map(({ server, volume }) => `${attachedLuns(volume).join('/')} on ${server.name}`)
      .join(', ');
    return [{ problem: 'LUNs differ', about: nameOf(first.volume), systemId, detail }];
  });
}

export const serverCheck = defineReadCommand({
  name: 'server check',
  ownsBareVerb: true,
  summary: 'Find servers with one path, and shared volumes whose LUNs differ',
  openToRequesters: true,
  fields: { system: systemField, ...COMMON_LIST_FIELDS },
  async read(values, { finder, reader }) {
    const servers = await finder.all(SERVER_KIND);
    const findings = servers
      .filter(({ wwpns }) => wwpns.length === 1)
      .map(({ name }): Finding => ({ problem: 'One path', about: name, detail: 'it has one WWPN' }));
    for (const { id } of values.system ? [values.system] : await finder.all(SYSTEM_KIND)) {
      const attachments = await readSystemAttachments(reader, id);
      if (attachments.doubt) reader.gaps.add(`On ${id}: ${attachments.doubt}`);
      findings.push(...singlePaths(servers, id, attachments), ...differingLuns(id, attachments));
    }
    return listAnswer<Finding>(values, {
      noun: 'path problem',
      items: findings,
      columns: {
        Problem: (finding) => finding.problem,
        About: (finding) => finding.about,
        System: (finding) => finding.systemId,
        Detail: {
          shown: describeDetail,
          data: { Detail: ({ detail }) => detail, Volumes: ({ volumes }) => volumes?.join(', ') },
        },
      },
      empty: 'Every attachment has two paths, and every shared volume one LUN.',
    });
  },
});
