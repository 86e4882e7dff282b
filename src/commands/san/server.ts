import { z } from 'zod';
import { type Column, facts, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize } from '../../basics/sizes.ts';
import { code, say } from '../../basics/text.ts';
import { naturally, sameWord, squashed } from '../../basics/words.ts';
import { type AttachedVolume, OPERATING_SYSTEMS, type Server, serverApi } from '../../hid/api/servers.ts';
import { asFailure } from '../../hid/errors.ts';
import { lunsOf, portsOf } from '../../inventory/attachments.ts';
import { keyOf, nameOf, SERVER, SYSTEM } from '../../inventory/kinds.ts';
import { VOLUME_COLUMNS } from '../block/volume-facts.ts';
import { change, read } from '../command.ts';
import { alsoCalled, needing, optional, target, withDefault } from '../fields/field.ts';
import { formatWwpn, formatWwpns, ipAddress, iqn, serverName, wwpns } from '../fields/names.ts';
import { oneOf, phrase, several } from '../fields/plain.ts';
import { reference, systemFlag } from '../fields/references.ts';
import { anyColumn, byId, LIST_FIELDS, listing, sum } from '../listing.ts';
import { collection } from '../resources/resource.ts';

const oneServer = target(reference(SERVER, { label: 'Server', hint: 'Its name or id.' }));

const serverFacts = (server: Omit<Server, 'id'> & { id?: string }) => ({
  Id: server.id,
  OS: server.os,
  Address: server.address,
  ...(server.iqns
    ? { Protocol: 'iSCSI', IQNs: server.iqns.join(', ') || 'none' }
    : { WWPNs: formatWwpns(server.wwpns) || 'none' }),
  Description: server.description,
});

const SERVER_COLUMNS: Record<string, Column<Server>> = {
  Name: (server) => server.name,
  Id: (server) => server.id,
  OS: (server) => server.os,
  Address: (server) => server.address,
  WWPNs: { value: ({ wwpns }) => wwpns.length, show: String, inFull: ({ wwpns }) => wwpns.map(formatWwpn).join(' ') },
  Description: (server) => server.description,
};

/** Shown only where a server uses iSCSI. */
export const IQN_COLUMN: Record<string, Column<Pick<Server, 'iqns'>>> = { IQNs: ({ iqns }) => iqns?.join(' ') };

export const servers = collection('server', SERVER, {
  columns: SERVER_COLUMNS,
  facts: serverFacts,
  identity: (server) => ({ 'The name': server.name, 'The WWPNs': formatWwpns(server.wwpns.toSorted()) }),
});

export const SERVER_FIELDS = {
  name: serverName({ label: 'Name', hint: 'Letters, digits, - and _.', example: 'db-4' }),
  ip: alsoCalled(ipAddress({ label: 'IP address', example: '192.0.2.14' }), 'ip-address', 'address'),
  os: alsoCalled(oneOf({ label: 'OS' }, OPERATING_SYSTEMS), 'os-type'),
  wwpns: alsoCalled(wwpns({ label: 'WWPNs', hint: 'One for each HBA port, with or without colons.' }), 'wwpn'),
  iqns: needing(
    'iSCSI',
    alsoCalled(
      several(iqn({ label: 'IQNs', hint: 'In place of WWPNs, for an iSCSI server.' }), 32),
      'iqn',
      'iscsi-names',
      'initiator',
    ),
  ),
  description: phrase({ label: 'Description' }, 128),
};

export function requireFreeName(others: Server[], name: string): void {
  const namesake = others.find((other) => sameWord(other.name, name));
  if (namesake) throw new Refusal(`There is already a server named ${namesake.name}.`, 'name');
}

export function requireFreeWwpns(all: Server[], wanted: string[]): void {
  for (const server of all) {
    const taken = server.wwpns.find((wwpn) => wanted.includes(wwpn));
    if (taken) throw new Refusal(`${formatWwpn(taken)} belongs to ${server.name}.`, 'wwpns');
  }
}

/** A new server has WWPNs or IQNs, which no other server may have. */
export function requireFreeInitiators(others: Server[], { wwpns, iqns }: Pick<Server, 'wwpns' | 'iqns'>): void {
  if (iqns && wwpns.length > 0) throw new Refusal('A server has WWPNs or IQNs, not both.', 'iqns');
  requireFreeWwpns(others, wwpns);
  for (const server of others) {
    const taken = server.iqns?.find((name) => iqns?.includes(name.toLowerCase()));
    if (taken) throw new Refusal(`${taken} belongs to ${server.name}.`, 'iqns');
  }
}

/** A switch's log names a server only by its WWPN, so a whole one is a match too. */
function matchingServers(items: Server[], query: string): Server[] {
  const wwpn = squashed(query.replace(/^0x/i, '')).toUpperCase();
  const owners = items.filter((server) => server.wwpns.includes(wwpn));
  return owners.length > 0
    ? owners
    : anyColumn<Server>({ items, columns: { ...SERVER_COLUMNS, ...IQN_COLUMN } }, query);
}

export const serverList = read({
  name: 'server list',
  summary: 'List servers',
  menu: 'Servers',
  fields: {
    os: optional(oneOf({ label: 'OS', hint: 'Only servers of this OS type.' }, OPERATING_SYSTEMS)),
    ...LIST_FIELDS,
  },
  async read(values, { finder }) {
    const all = await finder.all(SERVER);
    return listing<Server>(values, {
      noun: 'server',
      where: [values.os && `running ${values.os}`],
      items: byId(SERVER, all).filter(({ os }) => !values.os || os === values.os),
      columns: { ...SERVER_COLUMNS, ...(all.some(({ iqns }) => iqns) && IQN_COLUMN) },
      search: matchingServers,
      next: [
        { label: 'Attach volumes', line: 'volume attach' },
        { label: 'Add a server', line: 'server create' },
        { label: 'Check paths', line: 'server check' },
      ],
      empty: say`A System Administrator adds one with ${code('/hid server create')}.`,
    });
  },
});

export const serverShow = read({
  name: 'server show',
  summary: 'Show a server',
  example: 'db-1',
  fields: { server: oneServer },
  async read(values, { reader }) {
    const server = await reader.read(serverApi.get(values.server.id));
    const key = keyOf(SERVER, server);
    return {
      title: `Server ${nameOf(SERVER, server)}`,
      parts: [facts(serverFacts(server))],
      next: [
        { label: 'Volumes', line: `server volumes ${key}` },
        { label: 'Attach volumes', line: `volume attach --to ${key}` },
        { label: 'Create volumes', line: `volume create --attach ${key}` },
        { label: 'Update', line: `server update ${key}` },
        ...(server.iqns ? [] : [{ label: 'Add WWPNs', line: `server add-wwpn ${key}` }]),
      ],
    };
  },
});

export const serverVolumes = read({
  name: 'server volumes',
  summary: "List a server's volumes, with their ports and LUNs",
  example: 'db-1',
  fields: { server: oneServer, system: systemFlag, ...LIST_FIELDS },
  async read(values, { finder, reader }) {
    const { server } = values;
    const lists = await Promise.all(
      (values.system ? [values.system] : await finder.all(SYSTEM)).map(async ({ id }) => {
        const list = await reader.list(serverApi.volumes(server.id, id), 'volume').catch(asFailure);
        if (list instanceof Error) reader.gaps.add(`Left out: its volumes on ${id}. ${list.message}`);
        return list instanceof Error ? [] : list;
      }),
    );
    return listing<AttachedVolume>(values, {
      noun: 'volume',
      where: [`attached to ${nameOf(SERVER, server)}`],
      items: lists.flatMap((list) => list.toSorted((a, b) => naturally(a.id, b.id))),
      columns: {
        ...VOLUME_COLUMNS,
        System: (volume) => volume.systemId,
        Ports: (volume) => portsOf(volume).join(', '),
        LUN: (volume) => lunsOf(volume).join(', '),
      },
      total: (volumes) => `${formatSize(sum(volumes, ({ size }) => size))} in all`,
      next: [{ label: 'Attach volumes', line: `volume attach --to ${keyOf(SERVER, server)}` }],
    });
  },
});

export const serverCreate = change({
  name: 'server create',
  summary: 'Add a server, so that volumes can be attached to it',
  example: 'db-4 --ip 192.0.2.14 --os linux --wwpns 10:00:00:90:FA:00:04:01,10:00:00:90:FA:00:04:02',
  menu: 'Add a server',
  roles: ['system'],
  risk: 'change',
  fields: {
    ...SERVER_FIELDS,
    name: target(SERVER_FIELDS.name),
    wwpns: withDefault(SERVER_FIELDS.wwpns, []),
    iqns: optional(SERVER_FIELDS.iqns),
    description: withDefault(SERVER_FIELDS.description, ''),
  },
  oneOf: ['wwpns', 'iqns'],
  memo: z.string(),

  async plan({ name, ip, os, wwpns, iqns, description }, { finder }) {
    const others = await finder.all(SERVER);
    requireFreeName(others, name);
    const server = { name, address: ip, os, wwpns, iqns, description };
    requireFreeInitiators(others, server);
    const neighbour = others.find(({ address }) => address === ip);
    const title = `Add server ${name}`;
    return {
      title,
      parts: [
        facts(serverFacts(server)),
        ...(neighbour ? [warning(`${ip} is also the address of ${neighbour.name}.`)] : []),
        ...(wwpns.length === 1 ? [warning('With one WWPN it will have only one path.')] : []),
      ],
      calls: [{ title, write: serverApi.create([server]), clue: { verb: 'creat|add', names: [name] } }],
      target: name,
      names: [name],
      resources: [`the server name ${name.toLowerCase()}`],
      check: `server show ${name}`,
      memo: name,
    };
  },
  report: async (name, { finder }) => [facts(serverFacts(await finder.find(SERVER, name)))],
});
