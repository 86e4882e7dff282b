import { checkExists, type Estate, Refusal, type Server, sameName } from './estate.ts';

function checkName(others: Server[], name: string): void {
  const namesake = others.find((other) => sameName(other.name, name));
  if (namesake) throw new Refusal(`A server named ${namesake.name} already exists.`);
}

function checkUnclaimed(estate: Estate, wwpns: string[]): void {
  for (const other of estate.servers) {
    const shared = wwpns.find((wwpn) => other.wwpns.includes(wwpn));
    if (shared) throw new Refusal(`WWPN ${shared} already belongs to server ${other.name}.`);
  }
}

/** HID cannot see what is attached on an array that it no longer manages. */
const knownAttachments = (estate: Estate, server: Server) =>
  estate.attachments.filter(
    ({ serverId, systemId }) => serverId === server.id && estate.systems.some(({ id }) => id === systemId),
  );

export function createServer(estate: Estate, wanted: Omit<Server, 'id'>): Server {
  checkName(estate.servers, wanted.name);
  checkUnclaimed(estate, wanted.wwpns);
  const server = { ...wanted, id: ++estate.lastIds.server };
  estate.servers.push(server);
  return server;
}

export function updateServer(estate: Estate, server: Server, wanted: Omit<Server, 'id' | 'wwpns'>): void {
  checkExists(estate.servers, server, `Server ${server.name}`);
  checkName(
    estate.servers.filter((other) => other !== server),
    wanted.name,
  );
  Object.assign(server, wanted);
}

export function deleteServer(estate: Estate, server: Server): void {
  checkExists(estate.servers, server, `Server ${server.name}`);
  if (knownAttachments(estate, server).length > 0) {
    throw new Refusal(`Server ${server.name} has volumes attached. Detach them before deleting it.`);
  }
  estate.servers = estate.servers.filter((other) => other !== server);
}

export function addWwpns(estate: Estate, server: Server, wwpns: string[]): void {
  checkExists(estate.servers, server, `Server ${server.name}`);
  checkUnclaimed(estate, wwpns);
  server.wwpns = [...server.wwpns, ...wwpns];
}

export function removeWwpns(estate: Estate, server: Server, wwpns: string[]): void {
  checkExists(estate.servers, server, `Server ${server.name}`);
  const inUse = knownAttachments(estate, server).flatMap(({ paths }) => paths.flatMap((path) => path.wwpns));
  for (const wwpn of wwpns) {
    if (!server.wwpns.includes(wwpn)) throw new Refusal(`WWPN ${wwpn} does not belong to server ${server.name}.`);
    if (inUse.includes(wwpn)) throw new Refusal(`Volumes are attached to server ${server.name} through WWPN ${wwpn}.`);
  }
  server.wwpns = server.wwpns.filter((wwpn) => !wwpns.includes(wwpn));
}
