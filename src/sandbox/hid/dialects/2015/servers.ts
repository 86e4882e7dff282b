import { getRoute, postRoute, type Route, SYSTEM_ROLE_ONLY } from '../../api/route.ts';
import { requireReachableSystemIdInPath } from '../../routes/lookup.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import {
  addAndRemoveWwpnRoutes,
  attachedVolumeBody,
  requireServerInPath,
  serverFieldsSchema,
  serverRoutes,
  startServerUpdate,
} from '../../routes/servers.ts';
import { attachmentsToServer } from '../../state/attachments.ts';

const SERVERS = '/v1/compute/0/servers';

export const serverRoutes2015 = (formats: ReleaseFormats): Route[] => [
  ...serverRoutes(SERVERS, formats),

  getRoute(`${SERVERS}/{server}/storage-systems/{system}/volumes`, (call) => ({
    attachedVolumes: attachmentsToServer(
      call.estate,
      requireServerInPath(call),
      requireReachableSystemIdInPath(call),
    ).map((attachment) => attachedVolumeBody(formats, call.estate, attachment)),
  })),

  // A description that is left out is erased.
  postRoute(`${SERVERS}/{server}`, SYSTEM_ROLE_ONLY, serverFieldsSchema, (call, body) =>
    startServerUpdate(call, { description: '', ...body }),
  ),

  ...addAndRemoveWwpnRoutes(SERVERS),
];
