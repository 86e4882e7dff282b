import { z } from 'zod';
import { post, type Route, read, SYSTEM } from '../../api/route.ts';
import { task } from '../../jobs/tasks.ts';
import { wwpns } from '../../routes/fields.ts';
import type { Forms } from '../../routes/forms.ts';
import { systemIdIn } from '../../routes/lookup.ts';
import { attachedVolumeBody, serverFields, serverIn, serverRoutes, startServerUpdate } from '../../routes/servers.ts';
import { attachmentsTo } from '../../state/attachments.ts';
import { addWwpns, removeWwpns } from '../../state/servers.ts';

const SERVERS = '/v1/compute/0/servers';

const wwpnList = z.strictObject({ wwpns });

export const hidServerRoutes = (forms: Forms): Route[] => [
  ...serverRoutes(SERVERS, forms),

  read(`${SERVERS}/{server}/storage-systems/{system}/volumes`, (call) => ({
    attachedVolumes: attachmentsTo(call.estate, serverIn(call), systemIdIn(call)).map((attachment) =>
      attachedVolumeBody(forms, call.estate, attachment),
    ),
  })),

  // A description that is left out is erased.
  post(`${SERVERS}/{server}`, SYSTEM, serverFields, (call, body) =>
    startServerUpdate(call, { description: '', ...body }),
  ),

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
