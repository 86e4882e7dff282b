import { z } from 'zod';
import { type Call, post, type Route, read, SYSTEM } from '../api/route.ts';
import { createServerStep } from '../jobs/server-steps.ts';
import { attachmentsTo } from '../state/attachments.ts';
import { OS_TYPES } from '../state/estate.ts';
import { attachedVolumeBody, serverBody } from '../wire/servers.ts';
import { wwpns } from './fields.ts';
import { serverById, systemIdIn, volumeById } from './lookup.ts';

const SERVERS = '/v1/compute/0/servers';

const newServer = z.strictObject({
  serverName: z.string().regex(/^[\w-]{1,256}$/, 'it must be 1 to 256 letters, digits, dashes or underscores'),
  ipAddress: z.union([z.ipv4(), z.ipv6()], 'it must be an IP address'),
  osType: z.enum(OS_TYPES),
  wwpns: wwpns.min(1),
  description: z.string().max(128).default(''),
});

const serverIn = ({ estate, param }: Call) => serverById(estate, param('server'));

export const serverRoutes: Route[] = [
  read(SERVERS, ({ estate }) => ({ servers: estate.servers.map(serverBody) })),

  read(`${SERVERS}/{server}`, (call) => ({ servers: [serverBody(serverIn(call))] })),

  read(`${SERVERS}/{server}/storage-systems/{system}/volumes`, (call) => {
    const { estate } = call;
    const server = serverIn(call);
    return {
      attachedVolumes: attachmentsTo(estate, server, systemIdIn(call)).map((attachment) =>
        attachedVolumeBody(estate, server, volumeById(estate, attachment.systemId, attachment.volumeId), attachment),
      ),
    };
  }),

  post(SERVERS, SYSTEM, z.strictObject({ servers: z.array(newServer).min(1) }), ({ estate, startJob }, { servers }) =>
    startJob({
      title: servers.length === 1 ? 'Create 1 server' : `Create ${servers.length} servers`,
      steps: servers.map(({ serverName, ipAddress, ...rest }) =>
        createServerStep(estate, { ...rest, name: serverName, address: ipAddress }),
      ),
    }),
  ),
];
