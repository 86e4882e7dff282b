import { z } from 'zod';
import { changeCommand } from '../../command-kit/declaration.ts';
import { optional, positional, withDefault } from '../../command-kit/fields/field.ts';
import {
  requireFreeInitiators,
  requireFreeServerName,
  SERVER_FIELDS,
  serverFacts,
} from '../../command-kit/servers/server-resource.ts';
import { serverApi } from '../../hid/api/servers.ts';
import { SERVER } from '../../inventory/kinds/storage.ts';
import { facts, warning } from '../../text/document.ts';

export const serverCreate = changeCommand({
  name: 'server create',
  summary: 'Add a server, so that volumes can be attached to it',
  example: 'db-4 --ip 192.0.2.14 --os linux --wwpns 10:00:00:90:FA:00:04:01,10:00:00:90:FA:00:04:02',
  menu: 'Add a server',
  roles: ['system'],
  risk: 'change',
  fields: {
    ...SERVER_FIELDS,
    name: positional(SERVER_FIELDS.name),
    wwpns: withDefault(SERVER_FIELDS.wwpns, []),
    iqns: optional(SERVER_FIELDS.iqns),
    description: withDefault(SERVER_FIELDS.description, ''),
  },
  oneOf: ['wwpns', 'iqns'],
  memo: z.string(),

  async plan({ name, ip, os, wwpns, iqns, description }, { finder }) {
    const others = await finder.all(SERVER);
    requireFreeServerName(others, name);
    const server = { name, address: ip, os, wwpns, iqns, description };
    requireFreeInitiators(others, server);
    const sameAddress = others.find(({ address }) => address === ip);
    const title = `Add server ${name}`;
    return {
      title,
      parts: [
        facts(serverFacts(server)),
        ...(sameAddress ? [warning(`${ip} is also the address of ${sameAddress.name}.`)] : []),
        ...(wwpns.length === 1 ? [warning('With one WWPN it will have only one path.')] : []),
      ],
      calls: [{ title, write: serverApi.create([server]), jobHint: { verb: 'creat|add', names: [name] } }],
      target: name,
      names: [name],
      resources: [`the server name ${name.toLowerCase()}`],
      check: `server show ${name}`,
      memo: name,
    };
  },
  report: async (name, { finder }) => [facts(serverFacts(await finder.find(SERVER, name)))],
});
