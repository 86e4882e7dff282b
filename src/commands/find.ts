import type { CommandScope } from '../command-kit/context.ts';
import { readCommand } from '../command-kit/declaration.ts';
import { phraseField } from '../command-kit/fields/basic.ts';
import { positional } from '../command-kit/fields/field.ts';
import { LIST_FIELDS, listAnswer, sortedById } from '../command-kit/lists.ts';
import type { AttachedVolume, Server } from '../hid/api/servers.ts';
import { formatLdevId, type Volume } from '../hid/api/volumes.ts';
import { attachedLuns, attachedPorts, readSystemAttachments } from '../inventory/attachments.ts';
import { uniqueKey } from '../inventory/kinds/kind.ts';
import { PORT, SERVER, SYSTEM, VOLUME } from '../inventory/kinds/storage.ts';
import { readablePoolsOn } from '../inventory/pools.ts';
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

/** Whether a WWPN is the query, or ends or begins with it, in any spelling. */
function wwpnMatcher(query: string): (wwpn: string) => boolean {
  const digits = query.replace(/0x|[\s:.-]/gi, '').toUpperCase();
  const plausible = digits.length >= LEAST_WWPN_DIGITS && /^[\dA-F]+$/.test(digits);
  return (wwpn) =>
    plausible && [wwpn.replaceAll(':', '').toUpperCase()].some((own) => own.startsWith(digits) || own.endsWith(digits));
}

/** Every IQN of a site begins alike, so only a query that goes on past the colon is looked for inside them. */
const matchesIqn = (iqn: string, query: string): boolean =>
  isSameName(iqn, query) ||
  (query.includes(':') && iqn.toLowerCase().includes(query.toLowerCase())) ||
  isSameName(iqn.replace(/^[^:]*:/, ''), query);

async function chainsFor(query: string, { finder, reader }: CommandScope): Promise<Chain[]> {
  const [systems, volumeLists, allServers, allPorts] = await Promise.all([
    finder.all(SYSTEM),
    finder.lists(VOLUME),
    finder.all(SERVER),
    finder.all(PORT),
  ]);
  const volumes = sortedById(VOLUME, await finder.search(VOLUME, query));
  // An LDEV id is spelled like a WWPN's last three bytes, and comes first.
  const isWwpn = volumes.length > 0 && VOLUME.idIn?.(query) !== undefined ? () => false : wwpnMatcher(query);
  const servers = allServers.filter(
    ({ name, address, wwpns, iqns = [] }) =>
      nameContains(query)(name) ||
      isSameName(address, query) ||
      wwpns.some(isWwpn) ||
      iqns.some((iqn) => matchesIqn(iqn, query)),
  );
  const ports = allPorts.filter(({ id, wwn }) => isSameName(id, query) || isWwpn(wwn));

  const chains: Chain[] = [];
  for (const { id: systemId } of systems.filter(({ accessible }) => accessible)) {
    const here = volumes.filter((volume) => volume.systemId === systemId);
    const portIds = ports.filter((port) => port.systemId === systemId).map(({ id }) => id);
    const attachments = await readSystemAttachments(
      reader,
      systemId,
      here.length + portIds.length > 0 ? undefined : servers,
    );
    if (attachments.doubt) reader.gaps.add(attachments.doubt);

    const wanted = new Set(here.map(({ id }) => id));
    const found = attachments.all.filter(
      ({ server, volume }) =>
        wanted.has(volume.id) ||
        servers.some(({ id }) => id === server.id) ||
        attachedPorts(volume).some((id) => portIds.includes(id)),
    );
    const ids = new Set(found.map(({ volume }) => volume.id));
    const listed = volumeLists.find(([first]) => ids.size > 0 && first?.systemId === systemId) ?? [];
    const known = new Map(listed.filter(({ id }) => ids.has(id)).map((volume) => [volume.id, volume]));
    const used = unique(found.flatMap(({ volume }) => attachedPorts(volume)));
    // The servers have been asked already, as far as this search needs them.
    const uses = await readVolumeUses(reader, [...here, ...known.values()], {
      servers: here.length > 0,
      fileClusters: true,
    });
    if (uses.doubt) reader.gaps.add(uses.doubt);
    for (const { server, volume: path } of found) {
      const volume = known.get(path.id);
      chains.push({ systemId, server, path, volume, use: volume && describeOtherUses(volume, uses) });
    }
    for (const volume of here)
      if (!ids.has(volume.id)) chains.push({ systemId, volume, use: describeOtherUses(volume, uses) });
    for (const port of portIds) if (!used.includes(port)) chains.push({ systemId, port });
  }
  const alone = servers.filter(({ id }) => !chains.some(({ server }) => server?.id === id));
  const addressed = systems.filter(({ id, svpAddress, controllerAddresses }) =>
    [id, svpAddress, ...controllerAddresses].includes(query),
  );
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
