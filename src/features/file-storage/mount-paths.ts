import type { CommandScope } from '../../command-kit/context.ts';
import type { Evs } from '../../hid/api/file-storage/evs.ts';
import type { ShareOrExport } from '../../hid/api/file-storage/share-or-export.ts';
import { EVS_KIND, FILE_SYSTEM_KIND } from '../../inventory/kinds/file-storage.ts';
import { type DocumentPart, factList, paragraph, warning } from '../../text/document.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import { readResourcesIndexedById } from './related-resources.ts';

/** What a client types to reach a share or an export. */
export function clientMountPath({ protocol, name }: ShareOrExport, evs: Evs | undefined): string | undefined {
  const host = evs?.networks[0]?.address ?? evs?.name;
  if (!host) return undefined;
  const isV6 = host.includes(':');
  if (protocol === 'NFS') return `${isV6 ? `[${host}]` : host}:/${name.replace(/^\//, '')}`;
  // A UNC path cannot hold a colon, so Windows has its own spelling of an IPv6 address.
  return `\\\\${isV6 ? `${host.replaceAll(':', '-')}.ipv6-literal.net` : host}\\${name}`;
}

export async function readMountLocationColumns(scope: CommandScope) {
  const [servers, fileSystems] = await Promise.all([
    readResourcesIndexedById(EVS_KIND, scope),
    readResourcesIndexedById(FILE_SYSTEM_KIND, scope),
  ]);
  return {
    'Mount path': (point: ShareOrExport) => clientMountPath(point, servers.find(point.clusterId, point.evsId)),
    'File system': (point: ShareOrExport) => fileSystems.name(point.clusterId, point.fileSystemId),
    EVS: (point: ShareOrExport) => servers.name(point.clusterId, point.evsId),
  };
}

/** Where it is, and how a client reaches it. */
export async function readMountLocationFacts(point: ShareOrExport, scope: CommandScope): Promise<DocumentPart[]> {
  const place = await readMountLocationColumns(scope);
  const path = place['Mount path'](point);
  return [
    factList({
      'Mount path': path && [inlineCode(path)],
      'File system': place['File system'](point),
      EVS: place.EVS(point),
    }),
    ...(point.message ? [warning(`The cluster says: ${point.message}`)] : []),
  ];
}

export async function readMountInstructions(point: ShareOrExport, scope: CommandScope): Promise<DocumentPart[]> {
  const path = (await readMountLocationColumns(scope))['Mount path'](point);
  const quoted = path && (/^[\w.:/\\-]+$/.test(path) ? path : `"${path}"`);
  const line = point.protocol === 'NFS' ? `mount -t nfs ${quoted} /mnt` : `net use * ${quoted}`;
  return [
    ...(await readMountLocationFacts(point, scope)),
    ...(path ? [paragraph(richText`On a client: ${inlineCode(line)}`)] : []),
  ];
}
