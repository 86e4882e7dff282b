import { z } from 'zod';
import {
  type ApiReply,
  deleteRoute,
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  SYSTEM_ROLE_ONLY,
} from '../api/route.ts';
import { createServerStep } from '../jobs/server-steps.ts';
import { defineSingleStepJob } from '../jobs/single-step-jobs.ts';
import { OS_TYPES, type Server, type StorageEstate, type VolumeAttachment } from '../state/estate.ts';
import { addWwpns, deleteServer, removeWwpns, updateServer } from '../state/servers.ts';
import { ipAddressSchema, wwpnsSchema } from './fields.ts';
import { requireServerById, requireVolumeById } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

export const serverFieldsSchema = z.strictObject({
  serverName: z.string().regex(/^[\w-]{1,256}$/, 'it must be 1 to 256 letters, digits, dashes or underscores'),
  ipAddress: ipAddressSchema,
  osType: z.enum(OS_TYPES),
  description: z.string().max(128).optional(),
});

type ServerFields = z.infer<typeof serverFieldsSchema>;

export const serverFromRequestBody = (
  body: ServerFields & Partial<Pick<Server, 'protocol' | 'wwpns' | 'iscsiNames'>>,
): Omit<Server, 'id'> => ({
  name: body.serverName,
  address: body.ipAddress,
  osType: body.osType,
  description: body.description ?? '',
  protocol: body.protocol ?? 'FIBRE',
  wwpns: body.wwpns ?? [],
  iscsiNames: body.iscsiNames ?? [],
});

export const requireServerInPath = ({ estate, param }: RouteHandlerContext) =>
  requireServerById(estate, param('server'));

/** Keeps whatever `body` leaves out. */
export function startServerUpdate(
  call: RouteHandlerContext,
  { serverName, ipAddress, ...rest }: Partial<ServerFields>,
): ApiReply {
  const server = requireServerInPath(call);
  const change = { ...rest, name: serverName, address: ipAddress };
  return call.startJob(
    defineSingleStepJob(`Update server ${server.name}`, () => updateServer(call.estate, server, change)),
  );
}

export function attachedVolumeBody({ replies }: ReleaseFormats, estate: StorageEstate, attachment: VolumeAttachment) {
  const { systemId, volumeId, serverId, paths } = attachment;
  const { name } = requireServerById(estate, serverId);
  return Object.assign(replies.volume(estate, requireVolumeById(estate, systemId, volumeId)), {
    serverId,
    paths: paths.map((path) => replies.path(systemId, name, attachment, path)),
  });
}

/** What every release offers, wherever it keeps its servers. */
export const serverRoutes = (base: string, { requests, replies }: ReleaseFormats): Route[] => [
  getRoute(base, ({ estate }) => ({ servers: estate.servers.map(replies.server) })),

  getRoute(`${base}/{server}`, (call) => ({ servers: [replies.server(requireServerInPath(call))] })),

  postRoute(
    base,
    SYSTEM_ROLE_ONLY,
    z.strictObject({ servers: z.array(requests.server).min(1) }),
    ({ estate, startJob }, { servers }) =>
      startJob({
        title: servers.length === 1 ? 'Create 1 server' : `Create ${servers.length} servers`,
        steps: servers.map((wanted) => createServerStep(estate, wanted)),
      }),
  ),

  deleteRoute(`${base}/{server}`, SYSTEM_ROLE_ONLY, (call) => {
    const server = requireServerInPath(call);
    return call.startJob(defineSingleStepJob(`Delete server ${server.name}`, () => deleteServer(call.estate, server)));
  }),
];

const wwpnList = z.strictObject({ wwpns: wwpnsSchema });

/** They change the server's record, and none of its paths. */
export const addAndRemoveWwpnRoutes = (base: string): Route[] => [
  postRoute(`${base}/{server}/add-wwpn`, SYSTEM_ROLE_ONLY, wwpnList, (call, body) => {
    const server = requireServerInPath(call);
    return call.startJob(
      defineSingleStepJob(`Add WWPNs to server ${server.name}`, () => addWwpns(call.estate, server, body.wwpns)),
    );
  }),

  postRoute(`${base}/{server}/remove-wwpn`, SYSTEM_ROLE_ONLY, wwpnList, (call, body) => {
    const server = requireServerInPath(call);
    return call.startJob(
      defineSingleStepJob(`Remove WWPNs from server ${server.name}`, () =>
        removeWwpns(call.estate, server, body.wwpns),
      ),
    );
  }),
];
