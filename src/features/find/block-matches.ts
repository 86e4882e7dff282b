import type { CommandScope } from '../../command-kit/context.ts';
import type { Port } from '../../hid/api/ports.ts';
import { type Server, serverApi } from '../../hid/api/servers.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import { PORT_KIND, SERVER_KIND, VOLUME_KIND } from '../../inventory/kinds/storage.ts';
import { createNameContainsTest, isSameName } from '../../text/words.ts';
import { wwpnDigits } from '../../text/wwpns.ts';
import type { FindQuery } from './query.ts';

/** What a question names directly. */
export interface BlockStorageMatches {
  volumes: Volume[];
  servers: Server[];
  ports: Port[];
}

/** 'quick' uses the server's own queries, which may miss something. Only the whole lists can say that there is nothing. */
type Extent = 'quick' | 'whole lists';

type Sought = Pick<FindQuery, 'name' | 'wwpns'>;

/** The text as six or more digits of a WWPN, in any spelling, if it could be that. */
function wwpnDigitsIn(text = ''): string[] {
  const digits = wwpnDigits(text);
  return /^[\dA-F]{6,16}$/.test(digits) ? [digits] : [];
}

/** Whether a WWPN is one of these runs of digits, or ends or begins with one. */
const wwpnMatcher =
  (runs: string[]) =>
  (wwpn: string): boolean => {
    const own = wwpn.replaceAll(':', '').toUpperCase();
    return runs.some((digits) => own.startsWith(digits) || own.endsWith(digits));
  };

/** Every IQN of a site begins alike, so only a text that goes on past the colon is looked for inside them. */
const matchesIqn = (iqn: string, text: string): boolean =>
  isSameName(iqn, text) ||
  (text.includes(':') && iqn.toLowerCase().includes(text.toLowerCase())) ||
  isSameName(iqn.replace(/^[^:]*:/, ''), text);

const isServerCalled = ({ name, address, iqns = [] }: Server, text: string): boolean =>
  createNameContainsTest(text)(name) || isSameName(address, text) || iqns.some((iqn) => matchesIqn(iqn, text));

function candidateServers(name: string | undefined, digits: string[], scope: CommandScope, extent: Extent) {
  if (extent === 'whole lists') return scope.finder.all(SERVER_KIND);
  const names = name === undefined ? [] : [name];
  const search = serverApi.search({
    name: { containing: names },
    address: { equal: names },
    wwpn: { containing: digits },
    iqn: { containing: names },
  });
  return scope.reader.candidates(search, 'server');
}

export async function findBlockStorageMatches(
  { name, wwpns }: Sought,
  scope: CommandScope,
  extent: Extent,
): Promise<BlockStorageMatches> {
  if (name === undefined && wwpns.length === 0) return { volumes: [], servers: [], ports: [] };
  const { finder } = scope;
  const quick = extent === 'quick';
  const digits = [...new Set([...wwpnDigitsIn(name), ...wwpns])];
  const couldBePort = digits.length > 0 || /^CL\w+-\w+$/i.test(name ?? '');
  const [volumes, servers, ports] = await Promise.all([
    name === undefined ? [] : quick ? finder.quickSearch(VOLUME_KIND, name) : finder.search(VOLUME_KIND, name),
    candidateServers(name, digits, scope, extent),
    quick && !couldBePort ? [] : finder.all(PORT_KIND),
  ]);
  // An LDEV id is spelled like a WWPN's last three bytes, and comes first.
  const isWwpn = wwpnMatcher(volumes.length > 0 && VOLUME_KIND.idIn?.(name ?? '') !== undefined ? [] : digits);
  return {
    volumes,
    servers: servers.filter((server) => server.wwpns.some(isWwpn) || (name && isServerCalled(server, name))),
    ports: ports.filter(({ id, wwn }) => isWwpn(wwn) || (name && isSameName(id, name))),
  };
}

/** The servers that a text stands for. A whole name leaves out those that only contain it, as db-10 does db-1. */
export async function findServers(text: string, scope: CommandScope): Promise<Server[]> {
  const digits = wwpnDigitsIn(text);
  const search = async (extent: Extent): Promise<Server[]> =>
    (await candidateServers(text, digits, scope, extent)).filter(
      (server) => isServerCalled(server, text) || server.wwpns.some(wwpnMatcher(digits)),
    );
  const quick = await search('quick');
  const servers = quick.length > 0 ? quick : await search('whole lists');
  const exact = servers.filter(({ name }) => isSameName(name, text));
  return exact.length > 0 ? exact : servers;
}
