import { z } from 'zod';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { toggleField } from '../../../command-kit/fields/basic.ts';
import { inAdvancedSection, optional, positional, withDefault } from '../../../command-kit/fields/field.ts';
import { planStages, type UnbatchedStage } from '../../../command-kit/stages.ts';
import { serverApi } from '../../../hid/api/servers.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { factList, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { likeServerField, planAttachLikePeerServer } from '../volumes/paths/attach-like-peer-server.ts';
import { PLACEHOLDER_SERVER_ID } from '../volumes/paths/attach-on-paths.ts';
import { uniqueKeyOfServer } from '../volumes/removal-record.ts';
import { readAttachResultReport, volumesMemoSchema } from '../volumes/result-report.ts';
import { requireFreeServerName, SERVER_FIELDS, serverFacts } from './server-resource.ts';
import { describeNodeNames, NO_WORLD_WIDE_NAMES, requireFreeInitiators, requireNoArrayPorts } from './wwpn-rules.ts';

export const serverCreate = defineChangeCommand({
  name: 'server create',
  summary: 'Add a server, so that volumes can be attached to it',
  example: 'db-4 --ip 192.0.2.14 --os linux --wwpns 10:00:00:90:FA:00:04:01,10:00:00:90:FA:00:04:02',
  menu: 'Add a server',
  roles: ['system'],
  risk: 'change',
  fields: {
    ...SERVER_FIELDS,
    name: positional(SERVER_FIELDS.name),
    os: { ...optional(SERVER_FIELDS.os), hint: 'That of its peer, if it has one.', requiredUnless: 'like' },
    wwpns: withDefault(SERVER_FIELDS.wwpns, NO_WORLD_WIDE_NAMES),
    iqns: optional(SERVER_FIELDS.iqns),
    description: withDefault(SERVER_FIELDS.description, ''),
    like: { ...likeServerField, hint: `${likeServerField.hint} That takes a Storage Administrator too.` },
    zoning: inAdvancedSection(
      toggleField({ label: 'Zoning', hint: "Create the zones for its peer's volumes on the SAN fabric." }),
    ),
  },
  oneOf: ['wwpns', 'iqns'],
  memo: z.object({ name: z.string(), attached: z.array(volumesMemoSchema) }),

  async plan({ name, ip, os, wwpns: given, iqns, description, like: peer, zoning }, scope, members) {
    if (zoning && !peer) throw new Refusal('This needs a peer as well, whose volumes it gets.', 'zoning');
    const others = await scope.finder.all(SERVER_KIND);
    requireFreeServerName(others, name);
    const { ports: wwpns, nodeNames } = requireNoArrayPorts(given);
    const server = { name, address: ip, os: os ?? peer?.os ?? '', wwpns, iqns, description };
    requireFreeInitiators(others, server);
    const sameAddress = others.find(({ address }) => address === ip);
    const like =
      peer &&
      (await planAttachLikePeerServer(scope, {
        peer,
        targets: [{ ...server, id: PLACEHOLDER_SERVER_ID }],
        members,
        zoning,
      }));

    const call = {
      title: `Add server ${name}`,
      write: serverApi.create([server]),
      jobHint: { verb: 'creat|add', names: [name] },
    };
    const works: UnbatchedStage[] = [
      { title: call.title, role: 'system', command: 'server create', items: [{ calls: [call] }] },
    ];
    if (peer && like) {
      const args = {
        like: [uniqueKeyOfServer(peer)],
        to: [name],
        ...like.choices,
        ...(zoning && { zoning: ['true'] }),
      };
      const items = [{ ...like, calls: like.calls.map((each) => ({ ...each, args })) }];
      works.push({ title: like.title, role: 'storage', command: 'volume attach', filledLater: ['serverId'], items });
    }
    return {
      ...like,
      ...planStages(...works),
      title: peer ? `${call.title}, like ${peer.name}` : call.title,
      parts: [
        factList(serverFacts(server)),
        ...describeNodeNames(nodeNames),
        ...(sameAddress ? [warning(`${ip} is also the address of ${sameAddress.name}.`)] : []),
        ...(wwpns.length === 1 && !like ? [warning('With one WWPN it will have only one path.')] : []),
        ...(like?.parts ?? (peer ? [warning(`${peer.name} has no volumes, so nothing is attached.`)] : [])),
      ],
      target: name,
      names: [name, ...(like?.names ?? [])],
      resources: [`the server name ${name.toLowerCase()}`, ...(like?.resources ?? [])],
      check: `server show ${name}`,
      memo: { name, attached: like?.memo ?? [] },
    };
  },

  async report({ name, attached }, scope) {
    const server = await scope.finder.find(SERVER_KIND, name);
    const memos = attached.map((memo) => ({ ...memo, serverIds: [server.id] }));
    return [factList(serverFacts(server)), ...(await readAttachResultReport(memos, scope))];
  },
});
