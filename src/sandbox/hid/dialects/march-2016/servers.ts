import { getRoute, postRoute, type Route, SYSTEM_ROLE_ONLY } from '../../api/route.ts';
import { serverBody } from '../../reply-bodies/servers.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import {
  attachedVolumeBody,
  requireServerInPath,
  serverFieldsSchema,
  serverRoutes,
  startServerUpdate,
} from '../../routes/servers.ts';
import { requireOnlyChangedFields } from './checks.ts';

export const SUCCESSOR_SERVERS_PATH = '/v1/compute/servers';

const changes = serverFieldsSchema.partial().refine((body) => Object.keys(body).length > 0, 'it changes nothing');

export const successorServerRoutes = (formats: ReleaseFormats): Route[] => [
  ...serverRoutes(SUCCESSOR_SERVERS_PATH, formats),

  // Each release narrows this with its own kind of query.
  getRoute(`${SUCCESSOR_SERVERS_PATH}/attached-volumes`, ({ estate }) => ({
    attachedVolumes: estate.attachments
      .filter(({ systemId }) => estate.systems.some(({ id }) => id === systemId))
      .filter(({ serverId }) => estate.servers.some(({ id }) => id === serverId))
      .map((attachment) => attachedVolumeBody(formats, estate, attachment)),
  })),

  postRoute(`${SUCCESSOR_SERVERS_PATH}/{server}`, SYSTEM_ROLE_ONLY, changes, (call, body) => {
    requireOnlyChangedFields(body, serverBody(requireServerInPath(call)));
    return startServerUpdate(call, body);
  }),
];
