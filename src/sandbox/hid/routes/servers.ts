import { z } from 'zod';
import { type Call, post, type Route, read, remove, SYSTEM } from '../api/route.ts';
import { createServerStep } from '../jobs/server-steps.ts';
import { task } from '../jobs/tasks.ts';
import { attachmentsTo } from '../state/attachments.ts';
import { OS_TYPES } from '../state/estate.ts';
import { addWwpns, deleteServer, removeWwpns, updateServer } from '../state/servers.ts';
import { attachedVolumeBody, serverBody } from '../wire/servers.ts';
import { ipAddress, wwpns } from './fields.ts';
import { serverById, systemIdIn, volumeById } from './lookup.ts';

const SERVERS = '/v1/compute/0/servers';

const newServer = z.strictObject({
  serverName: z.string().regex(/^[\w-]{1,256}$/, 'it must be 1 to 256 letters, digits, dashes or underscores'),
  ipAddress,
  osType: z.enum(OS_TYPES),
  wwpns: wwpns.min(1),
  description: z.string().max(128).default(''),
});

const wwpnList = newServer.pick({ wwpns: true });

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

  post(`${SERVERS}/{server}`, SYSTEM, newServer.omit({ wwpns: true }), (call, { serverName, ipAddress, ...rest }) => {
    const server = serverIn(call);
    const wanted = { ...rest, name: serverName, address: ipAddress };
    return call.startJob(task(`Update server ${server.name}`, () => updateServer(call.estate, server, wanted)));
  }),

  remove(`${SERVERS}/{server}`, SYSTEM, (call) => {
    const server = serverIn(call);
    return call.startJob(task(`Delete server ${server.name}`, () => deleteServer(call.estate, server)));
  }),

  post(`${SERVERS}/{server}/add-wwpn`, SYSTEM, wwpnList, (call, body) => {
    const server = serverIn(call);
    return call.startJob(task(`Add WWPNs to server ${server.name}`, () => addWwpns(call.estate, server, body.wwpns)));
  }),

  post(`${SERVERS}/{server}/remove-wwpn`, SYSTEM, wwpnList, (call, body) => {
    const server = serverIn(call);
    return call.startJob(
      task(`Remove WWPNs from server ${server.name}`, () => removeWwpns(call.estate, server, body.wwpns)),
    );
  }),
];
