import { escapeQueryTerm } from '../api/queries.ts';
import { notOfferedMessage, type ServerCapability } from '../capabilities.ts';
import { HidNeverSent } from '../errors.ts';
import type { HttpCall } from '../transport.ts';
import type { CallTranslation } from './dialect.ts';

export const refuseAsNotOffered = (capability: ServerCapability): never => {
  throw new HidNeverSent(notOfferedMessage(capability), true);
};

/** The call at another address, with the query that it had, such as a page's token, after the new one. */
function movedTo(call: HttpCall, path: string, query: string): HttpCall {
  const [, ownQuery] = call.path.split('?');
  return { ...call, path: `${path}?${[query, ownQuery].filter(Boolean).join('&')}` };
}

const SERVER_VOLUMES = /\/servers\/([^/]+)\/storage-systems\/([^/]+)\/volumes/;

const term = (segment: string): string => escapeQueryTerm(decodeURIComponent(segment));

/** The paths that differ on every successor, whatever the method. */
export const SUCCESSOR_PATH_TRANSLATIONS: CallTranslation[] = [
  { of: / \/v1\/file\//, to: () => refuseAsNotOffered('file storage') },
  { of: / \/v1\/san-management\//, to: () => refuseAsNotOffered('fabrics') },
  { of: / \/v1\/compute\/0\//, to: (call) => ({ ...call, path: call.path.replace('/compute/0/', '/compute/') }) },
  {
    of: SERVER_VOLUMES,
    to(call) {
      const [, serverId = '', systemId = ''] = SERVER_VOLUMES.exec(call.path) ?? [];
      const query = `serverId:${term(serverId)} AND storageSystemId:${term(systemId)}`;
      return movedTo(call, '/v1/compute/servers/attached-volumes', `q=${encodeURIComponent(query)}`);
    },
  },
  {
    of: /^GET \/v1\/security\/account-domains\/[^/]+\/groups(\?|$)/,
    to: (call) => movedTo(call, call.path.replace(/\?.*/, ''), 'filter='),
  },
];
