import type { CommandScope } from '../../command-kit/context.ts';
import { sortedById } from '../../command-kit/lists.ts';
import type { Server } from '../../hid/api/servers.ts';
import { attachedLuns } from '../../inventory/attachments.ts';
import { uniqueKey } from '../../inventory/kinds/kind.ts';
import { SYSTEM_KIND, VOLUME_KIND } from '../../inventory/kinds/storage.ts';
import { joinAsShortList, quoteAndTruncate } from '../../text/words.ts';
import { findBlockStorageMatches, findServers } from './block-matches.ts';
import { readConnectionsOnSystem, type ServerVolumeConnection } from './connections.ts';
import { type FileStorageMatch, findFileStorageMatches } from './file-matches.ts';
import type { FindQuery } from './query.ts';
import { findWwidMatches } from './wwid-matches.ts';

export interface FindResults {
  connections: ServerVolumeConnection[];
  files: FileStorageMatch[];
  /** Sentences on what the question was taken to mean, where the rows do not show it. */
  notes: string[];
}

function missingLunNote(
  { server: typed, lun }: NonNullable<FindQuery['atLun']>,
  servers: Server[],
  connections: ServerVolumeConnection[],
  sawEverything: boolean,
): string[] {
  const ending = sawEverything ? '.' : ', as far as can be seen.';
  if (servers.length === 0)
    return connections.length > 0 ? [] : [`There is no server ${quoteAndTruncate(typed)}${ending}`];
  const isAtLun = ({ server, path }: ServerVolumeConnection) =>
    path && attachedLuns(path).includes(lun) && servers.some(({ id }) => id === server?.id);
  if (connections.some(isAtLun)) return [];
  const names = servers.map(({ name }) => name);
  return [`${joinAsShortList(names)} ${names.length === 1 ? 'has' : 'have'} no volume at LUN ${lun}${ending}`];
}

/** Answers a question in each way that it can be read, on every system and file cluster. */
export async function searchEverywhere(query: FindQuery, scope: CommandScope): Promise<FindResults> {
  const { name, wwids, atLun } = query;
  const { reader, finder } = scope;
  const [systems, quick, lunServers, files] = await Promise.all([
    finder.all(SYSTEM_KIND),
    findBlockStorageMatches(query, scope, 'quick'),
    atLun ? findServers(atLun.server, scope) : [],
    name === undefined || wwids.length > 0 || atLun ? [] : findFileStorageMatches(name, scope),
  ]);
  const addressed = systems.filter(({ id, svpAddress, controllerAddresses }) =>
    [id, svpAddress, ...controllerAddresses].some((each) => each === name),
  );
  // A query may have missed it, so only the whole lists can say that there is nothing.
  const nothing = [addressed, wwids, lunServers, ...Object.values(quick)].every((list) => list.length === 0);
  const named = nothing ? await findBlockStorageMatches(query, scope, 'whole lists') : quick;

  // Some tools label a volume with a UUID, which can pass for another vendor's WWID.
  const meant = wwids.filter(({ kind }) => kind === 'hitachi' || named.volumes.length === 0);
  const byWwid = await Promise.all(meant.map((wwid) => findWwidMatches(wwid, systems, reader)));
  const volumes = named.volumes.concat(...byWwid.map((found) => found.volumes));
  const ends = {
    ...named,
    volumes: sortedById(
      VOLUME_KIND,
      byWwid.length > 0 ? [...new Map(volumes.map((each) => [uniqueKey(VOLUME_KIND, each), each])).values()] : volumes,
    ),
    atLun: atLun && { servers: lunServers, lun: atLun.lun },
  };

  const reachable = systems.filter(({ accessible }) => accessible);
  const connections = (await Promise.all(reachable.map(({ id }) => readConnectionsOnSystem(reader, id, ends)))).flat();
  const chained = new Set(connections.map(({ server }) => server?.id));
  const alone = named.servers.filter(({ id }) => !chained.has(id));
  return {
    connections: [
      ...addressed.map(({ id }) => ({ systemId: id })),
      ...alone.map((server) => ({ server })),
      ...connections,
    ],
    files,
    notes: [
      ...byWwid.flatMap(({ note }) => note ?? []),
      ...(atLun ? missingLunNote(atLun, lunServers, connections, reader.gaps.size === 0) : []),
    ],
  };
}
