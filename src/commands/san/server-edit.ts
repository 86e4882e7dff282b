import { facts, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import { count, listOf, naturally } from '../../basics/words.ts';
import { type AttachedVolume, type Server, serverApi } from '../../hid/api/servers.ts';
import { attachmentsOn } from '../../inventory/attachments.ts';
import { SERVER, SYSTEM } from '../../inventory/kinds.ts';
import { volumeName } from '../block/volume-facts.ts';
import { cuttingOff } from '../block/volume-lock.ts';
import type { Scope } from '../context.ts';
import { clearable, type Field, target } from '../fields/field.ts';
import { formatWwpn, formatWwpns } from '../fields/names.ts';
import { actOn } from '../resources/changes.ts';
import { setting, updateOf } from '../resources/updates.ts';
import { requireFreeName, requireFreeWwpns, SERVER_FIELDS, servers } from './server.ts';

async function volumesOf(server: Server, { finder, reader }: Scope) {
  const systems = await finder.all(SYSTEM);
  const found = await Promise.all(systems.map(({ id }) => attachmentsOn(reader, id, [server])));
  const unseen = systems.filter((_, index) => found[index]?.doubt).map(({ id }) => id);
  return {
    volumes: found.flatMap(({ all }) => all.map(({ volume }) => volume)),
    doubt: unseen.length > 0 ? `HID did not say what ${server.name} has attached on ${listOf(unseen)}.` : undefined,
  };
}

const MOST_NAMED = 50;

const named = (volumes: AttachedVolume[], most?: number): string =>
  listOf(volumes.map(volumeName).sort(naturally), 'and', most);

const spelled = (wwpns: string[]): string => listOf(wwpns.map(formatWwpn));

const wwpnFacts = (server: Server) => [facts({ WWPNs: formatWwpns(server.wwpns) || 'none' })];

/** A server can already have an OS type that the bot does not know. */
const os: Field<string> = SERVER_FIELDS.os;

export const serverUpdate = updateOf(servers, 'update', {
  summary: "Change a server's name, address, OS or description",
  example: 'db-3 --ip 192.0.2.33',
  roles: ['system'],
  risk: 'change',
  settings: {
    name: setting(SERVER_FIELDS.name, (server) => server.name),
    ip: setting(SERVER_FIELDS.ip, (server) => server.address),
    os: setting(os, (server) => server.os),
    description: setting(clearable(SERVER_FIELDS.description), (server) => server.description),
  },
  async plan(server, { ip, ...changed }, { finder }) {
    const others = (await finder.all(SERVER)).filter(({ id }) => id !== server.id);
    if (changed.name) requireFreeName(others, changed.name);
    const neighbour = others.find(({ address }) => address === ip);
    return {
      write: serverApi.update({ ...server, ...changed, address: ip ?? server.address }),
      parts: [
        ...(neighbour ? [warning(`${ip} is also the address of ${neighbour.name}.`)] : []),
        ...(changed.os ? [warning('Volumes that are already attached may keep the host mode of the old OS.')] : []),
      ],
      resources: changed.name ? [`the server name ${changed.name.toLowerCase()}`] : [],
    };
  },
});

export const serverDelete = actOn(servers, 'delete', {
  summary: 'Delete a server that has no volumes',
  example: 'db-3 --reason "decommissioned"',
  roles: ['system'],
  risk: 'guarded',
  async plan(server, _values, scope) {
    const { volumes, doubt } = await volumesOf(server, scope);
    if (volumes.length === 0) return { write: serverApi.delete(server.id), doubt };
    const detach = code(`/hid volume detach --from ${server.name}`);
    const see = code(`/hid server volumes ${server.name}`);
    throw new Refusal(
      say`${server.name} has ${count(volumes.length, 'volume')} attached: ${named(volumes)}. Detach them first, with ${detach}. ${see} lists them.`,
    );
  },
});

export const serverAddWwpn = actOn(servers, 'add-wwpn', {
  summary: 'Give a server more WWPNs',
  example: 'db-3 10:00:00:90:FA:00:03:03',
  roles: ['system'],
  risk: 'change',
  fields: { wwpns: target(SERVER_FIELDS.wwpns) },
  jobVerb: 'add|updat',
  async plan(server, { wwpns }, scope) {
    if (server.iqns) throw new Refusal(`${server.name} uses iSCSI, so it cannot have WWPNs.`, 'wwpns');
    requireFreeWwpns(await scope.finder.all(SERVER), wwpns);
    const { volumes, doubt } = await volumesOf(server, scope);
    const reach = `Whichever machine has ${wwpns.length > 1 ? 'these ports' : 'this port'} may reach ${count(volumes.length, 'volume')}`;
    const updatesPaths = await scope.reader.offers('path updates');
    return {
      title: `Add ${spelled(wwpns)} to ${server.name}`,
      write: serverApi.addWwpns(server.id, wwpns),
      parts: [
        ...(volumes.length > 0 ? [warning(`${reach}: ${named(volumes, MOST_NAMED)}.`)] : []),
        ...(updatesPaths ? [paragraph('Its existing LUN paths get them too. SAN zones are left as they are.')] : []),
      ],
      basis: { 'The list of volumes that it may reach': named(volumes, Infinity) },
      doubt,
      resources: wwpns.map((wwpn) => `the WWPN ${formatWwpn(wwpn)}`),
    };
  },
  report: wwpnFacts,
});

export const serverRemoveWwpn = actOn(servers, 'remove-wwpn', {
  summary: 'Take WWPNs away from a server',
  example: 'db-3 10:00:00:90:FA:00:03:03 --reason "HBA replaced"',
  roles: ['system'],
  risk: 'guarded',
  fields: { wwpns: target(SERVER_FIELDS.wwpns) },
  jobVerb: 'remov|delet|updat',
  async plan(server, { wwpns }, scope) {
    const strangers = wwpns.filter((wwpn) => !server.wwpns.includes(wwpn));
    if (strangers.length > 0) {
      const has = spelled(server.wwpns) || 'none';
      throw new Refusal(`${server.name} does not have ${spelled(strangers)}. It has ${has}.`, 'wwpns');
    }
    const { volumes, doubt } = await volumesOf(server, scope);
    const going = (wwpn: string) => wwpns.includes(wwpn);
    // A path that names no WWPN may use any of the server's.
    const used = ({ paths }: AttachedVolume) =>
      paths.flatMap((path) => (path.wwpns.length > 0 ? path.wwpns : server.wwpns));
    const affected = volumes.filter((volume) => used(volume).some(going));
    const cutOff = affected.filter((volume) => used(volume).every(going));
    const thinned = affected.filter((volume) => !cutOff.includes(volume));
    const left = server.wwpns.length - wwpns.length;
    const losing = (some: AttachedVolume[], paths: string) =>
      some.length > 0 && `${server.name} loses ${paths} to ${count(some.length, 'volume')}: ${named(some)}.`;
    const warnings = [
      losing(cutOff, 'every path'),
      losing(thinned, 'some of its paths'),
      left < 2 &&
        (left === 0
          ? 'It will have no WWPN, so nothing can be attached to it.'
          : 'With one WWPN it will have only one path.'),
      volumes.length > 0 &&
        !(await scope.reader.offers('path updates')) &&
        'HID may refuse this until its volumes are detached.',
    ];
    const title = `Remove ${spelled(wwpns)} from ${server.name}`;
    return {
      ...(await cuttingOff(scope.store.db, cutOff, title)),
      title,
      write: serverApi.removeWwpns(server.id, wwpns),
      parts: warnings.flatMap((text) => (text ? [warning(text)] : [])),
      basis: { 'The list of volumes that lose paths': named(affected), 'The list of volumes cut off': named(cutOff) },
      doubt,
    };
  },
  report: wwpnFacts,
});
