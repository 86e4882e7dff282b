import { clearable, type Field } from '../../../command-kit/fields/field.ts';
import { defineUpdateCommand, updatableSetting } from '../../../command-kit/resources/updates.ts';
import { serverApi } from '../../../hid/api/servers.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { warning } from '../../../text/document.ts';
import { requireFreeServerName, SERVER_FIELDS, serverResource } from './server-resource.ts';

/** A server can already have an OS type that the bot does not know. */
const os: Field<string> = SERVER_FIELDS.os;

export const serverUpdate = defineUpdateCommand(serverResource, 'update', {
  summary: "Change a server's name, address, OS or description",
  example: 'db-3 --ip 192.0.2.33',
  roles: ['system'],
  risk: 'change',
  settings: {
    name: updatableSetting(SERVER_FIELDS.name, (server) => server.name),
    ip: updatableSetting(SERVER_FIELDS.ip, (server) => server.address),
    os: updatableSetting(os, (server) => server.os),
    description: updatableSetting(clearable(SERVER_FIELDS.description), (server) => server.description),
  },
  async plan(server, { ip, ...changed }, { finder }) {
    const others = (await finder.all(SERVER_KIND)).filter(({ id }) => id !== server.id);
    if (changed.name) requireFreeServerName(others, changed.name);
    const sameAddress = others.find(({ address }) => address === ip);
    return {
      write: serverApi.update({ ...server, ...changed, address: ip ?? server.address }),
      parts: [
        ...(sameAddress ? [warning(`${ip} is also the address of ${sameAddress.name}.`)] : []),
        ...(changed.os ? [warning('Volumes that are already attached may keep the host mode of the old OS.')] : []),
      ],
      resources: changed.name ? [`the server name ${changed.name.toLowerCase()}`] : [],
    };
  },
});
