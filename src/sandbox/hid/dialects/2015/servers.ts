import { z } from 'zod';
import { getRoute, postRoute, type Route, SYSTEM_ROLE_ONLY } from '../../api/route.ts';
import { defineSingleStepJob } from '../../jobs/single-step-jobs.ts';
import { wwpnsSchema } from '../../routes/fields.ts';
import { requireReachableSystemIdInPath } from '../../routes/lookup.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import {
  attachedVolumeBody,
  requireServerInPath,
  serverFieldsSchema,
  serverRoutes,
  startServerUpdate,
} from '../../routes/servers.ts';
import { attachmentsToServer } from '../../state/attachments.ts';
import { addWwpns, removeWwpns } from '../../state/servers.ts';

const SERVERS = '/v1/compute/0/servers';

const wwpnList = z.strictObject({ wwpns: wwpnsSchema });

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

  postRoute(`${SERVERS}/{server}/add-wwpn`, SYSTEM_ROLE_ONLY, wwpnList, (call, body) => {
    const server = requireServerInPath(call);
    return call.startJob(
      defineSingleStepJob(`Add WWPNs to server ${server.name}`, () => addWwpns(call.estate, server, body.wwpns)),
    );
  }),

  postRoute(`${SERVERS}/{server}/remove-wwpn`, SYSTEM_ROLE_ONLY, wwpnList, (call, body) => {
    const server = requireServerInPath(call);
    return call.startJob(
      defineSingleStepJob(`Remove WWPNs from server ${server.name}`, () =>
        removeWwpns(call.estate, server, body.wwpns),
      ),
    );
  }),
];
