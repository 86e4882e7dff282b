import type { CommandScope } from '../command-kit/context.ts';
import { readCommand } from '../command-kit/declaration.ts';
import { phraseField } from '../command-kit/fields/basic.ts';
import { positional } from '../command-kit/fields/field.ts';
import { LIST_FIELDS, listAnswer, sortedById } from '../command-kit/lists.ts';
import type { Port } from '../hid/api/ports.ts';
import type { AttachedVolume, Server } from '../hid/api/servers.ts';
import { serverApi } from '../hid/api/servers.ts';
import { formatLdevId, type Volume, volumeApi } from '../hid/api/volumes.ts';
import { catchHidFailure } from '../hid/errors.ts';
import {
  attachedLuns,
  attachedPorts,
  readServerAttachments,
  readSystemAttachments,
  readVolumeAttachments,
  type VolumeAttachment,
} from '../inventory/attachments.ts';
import { uniqueKey } from '../inventory/kinds/kind.ts';
import { PORT, SERVER, SYSTEM, VOLUME } from '../inventory/kinds/storage.ts';
import { readablePoolsOn } from '../inventory/pools.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import { describeOtherUses, readVolumeUses } from '../inventory/volume-use.ts';
import { code, say } from '../text/rich-text.ts';
import { isSameName, nameContains, quoted, unique } from '../text/words.ts';

/** One way from a server through ports to a volume. Either end may stand alone. */
interface Chain {
  systemId?: string;
  server?: Server;
  volume?: Volume;
  path?: AttachedVolume;
  port?: string;
  /** How the volume is used, apart from this server. */
  use?: string;
}

const LEAST_WWPN_DIGITS = 6;

/** The query as digits of a WWPN, in any spelling, if it could be that. */
function wwpnDigitsIn(query: string): string | undefined {
  const digits = query.replace(/0x|[\s:.-]/gi, '').toUpperCase();
  return digits.length >= LEAST_WWPN_DIGITS && /^[\dA-F]+$/.test(digits) ? digits : undefined;
}

/** Whether a WWPN is these digits, or ends or begins with them. */
const wwpnMatcher =
  (digits: string | undefined) =>
  (wwpn: string): boolean => {
    const own = wwpn.replaceAll(':', '').toUpperCase();
    return digits !== undefined && (own.startsWith(digits) || own.endsWith(digits));
  };

/** Every IQN of a site begins alike, so only a query that goes on past the colon is looked for inside them. */
const matchesIqn = (iqn: string, query: string): boolean =>
  isSameName(iqn, query) ||
  (query.includes(':') && iqn.toLowerCase().includes(query.toLowerCase())) ||
  isSameName(iqn.replace(/^[^:]*:/, ''), query);

/** What the query names directly. */
interface Matches {
  volumes: Volume[];
  servers: Server[];
  ports: Port[];
}

/** `quick` uses the server's own queries, and looks at the ports only if the text could be one. */
async function matchesFor(query: string, { finder, reader }: CommandScope, quick: boolean): Promise<Matches> {
  const digits = wwpnDigitsIn(query);
  const search = serverApi.search({
    name: { containing: [query] },
    address: { equal: [query] },
    wwpn: { containing: digits ? [digits] : [] },
    iqn: { containing: [query] },
  });
  const [volumes, servers, ports] = await Promise.all([
    quick ? finder.quickSearch(VOLUME, query) : finder.search(VOLUME, query),
    quick ? reader.candidates(search, 'server') : finder.all(SERVER),
    quick && !digits && !/^CL\w+-\w+$/i.test(query) ? [] : finder.all(PORT),
  ]);
  // An LDEV id is spelled like a WWPN's last three bytes, and comes first.
  const isWwpn = volumes.length > 0 && VOLUME.idIn?.(query) !== undefined ? () => false : wwpnMatcher(digits);
  return {
    volumes: sortedById(VOLUME, volumes),
    servers: servers.filter(
      ({ name, address, wwpns, iqns = [] }) =>
        nameContains(query)(name) ||
        isSameName(address, query) ||
        wwpns.some(isWwpn) ||
        iqns.some((iqn) => matchesIqn(iqn, query)),
    ),
    ports: ports.filter(({ id, wwn }) => isSameName(id, query) || isWwpn(wwn)),
  };
}

/** The attachments on one system that have a matching volume, server or port. */
async function attachmentsOf(reader: InventoryReader, systemId: string, { volumes, servers, ports }: Matches) {
  const sources =
    ports.length > 0
      ? [readSystemAttachments(reader, systemId)]
      : [
          readServerAttachments(reader, systemId, servers, 'from the map'),
          readVolumeAttachments(reader, systemId, volumes, { others: 'from the map' }),
        ];
  const [volumeIds, serverIds] = [new Set(volumes.map(({ id }) => id)), new Set(servers.map(({ id }) => id))];
  const found = new Map<string, VolumeAttachment>();
  for (const { all, doubt } of await Promise.all(sources)) {
    if (doubt) reader.gaps.add(doubt);
    for (const attachment of all) {
      const { server, volume } = attachment;
      const onPort = ports.some(({ id }) => attachedPorts(volume).includes(id));
      if (volumeIds.has(volume.id) || serverIds.has(server.id) || onPort)
        found.set(`${server.id} ${volume.id}`, attachment);
    }
  }
  return [...found.values()];
}

async function chainsOn(reader: InventoryReader, systemId: string, matches: Matches): Promise<Chain[]> {
  const volumes = matches.volumes.filter((volume) => volume.systemId === systemId);
  const ports = matches.ports.filter((port) => port.systemId === systemId);
  const found = await attachmentsOf(reader, systemId, { ...matches, volumes, ports });

  const attachedIds = new Set(found.map(({ volume }) => volume.id));
  const known = new Map(volumes.map((volume) => [volume.id, volume]));
  const ids = [...attachedIds].filter((id) => !known.has(id));
  const listed =
    ids.length > 0 ? await reader.candidates(volumeApi.search({ ids }, systemId), 'volume').catch(catchHidFailure) : [];
  for (const volume of listed instanceof Error ? [] : listed)
    if (attachedIds.has(volume.id)) known.set(volume.id, volume);
  // The servers have been asked already, as far as this search needs them.
  const uses = await readVolumeUses(reader, [...known.values()], {
    servers: volumes.length > 0 && { others: 'from the map' },
    fileClusters: true,
  });
  if (uses.doubt) reader.gaps.add(uses.doubt);

  const usedPorts = new Set(found.flatMap(({ volume }) => attachedPorts(volume)));
  return [
    ...found.map(({ server, volume: path }) => {
      const volume = known.get(path.id);
      return { systemId, server, path, volume, use: volume && describeOtherUses(volume, uses) };
    }),
    ...volumes
      .filter(({ id }) => !attachedIds.has(id))
      .map((volume) => ({ systemId, volume, use: describeOtherUses(volume, uses) })),
    ...ports.filter(({ id }) => !usedPorts.has(id)).map(({ id }) => ({ systemId, port: id })),
  ];
}

async function chainsFor(query: string, scope: CommandScope): Promise<Chain[]> {
  const [systems, quick] = await Promise.all([scope.finder.all(SYSTEM), matchesFor(query, scope, true)]);
  const addressed = systems.filter(({ id, svpAddress, controllerAddresses }) =>
    [id, svpAddress, ...controllerAddresses].includes(query),
  );
  // A query may have missed it, so only the whole lists can say that there is nothing.
  const nothing = [addressed, quick.volumes, quick.servers, quick.ports].every((list) => list.length === 0);
  const matches = nothing ? await matchesFor(query, scope, false) : quick;
  const reachable = systems.filter(({ accessible }) => accessible);
  const chains = (await Promise.all(reachable.map(({ id }) => chainsOn(scope.reader, id, matches)))).flat();
  const chained = new Set(chains.map(({ server }) => server?.id));
  const alone = matches.servers.filter(({ id }) => !chained.has(id));
  return [...addressed.map(({ id }) => ({ systemId: id })), ...alone.map((server) => ({ server })), ...chains];
}

export const find = readCommand({
  name: 'find',
  summary: 'Search every system for a volume, server, IP address, WWPN or IQN',
  example: '00:01:2A',
  fields: {
    text: positional(
      phraseField(
        {
          label: 'Text',
          hint: 'A label, a volume id in decimal or LDEV form, a server, an IP address, a WWPN or an IQN.',
        },
        100,
      ),
    ),
    ...LIST_FIELDS,
  },
  async read(values, context) {
    const chains = await chainsFor(values.text, context);
    const pools = await readablePoolsOn(
      context.reader,
      chains.flatMap(({ volume }) => volume?.systemId ?? []),
    );
    const [volume, ...otherVolumes] = unique(chains.flatMap((chain) => chain.volume ?? []));
    const [serverKey, ...otherServers] = unique(
      chains.flatMap(({ server }) => (server ? uniqueKey(SERVER, server) : [])),
    );
    return listAnswer<Chain>(values, {
      noun: 'match',
      plural: 'matches',
      where: [`for ${quoted(values.text)}`],
      items: chains,
      columns: {
        Server: ({ server }) => server?.name,
        Ports: ({ path, port }) => (path ? attachedPorts(path).join(', ') : port),
        LUN: ({ path }) => path && attachedLuns(path).join(', '),
        Volume: ({ volume, path }) => (volume ?? path)?.label,
        Id: ({ volume, path }) =>
          [volume ?? path ?? []]
            .flat()
            .map(({ id }) => `${id} (${formatLdevId(id)})`)
            .join(),
        Pool: ({ volume }) =>
          pools.find(({ systemId, id }) => systemId === volume?.systemId && id === volume.poolId)?.label ??
          volume?.poolId,
        System: ({ systemId }) => systemId,
        ...(chains.some(({ use }) => use) && { Use: ({ use }) => use }),
      },
      empty: say`Try part of a name, an id such as ${code('298')} or ${code('00:01:2A')}, a whole IP address, or a WWPN's last digits.`,
      next: [
        ...(volume && otherVolumes.length === 0
          ? [{ label: 'Show the volume', line: `volume show ${uniqueKey(VOLUME, volume)}` }]
          : []),
        ...(serverKey && otherServers.length === 0
          ? [{ label: 'Show the server', line: `server show ${serverKey}` }]
          : []),
      ],
    });
  },
});
