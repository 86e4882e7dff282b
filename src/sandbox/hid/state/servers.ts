import { isSameName, OperationRefused, requireStillExists, type Server, type StorageEstate } from './estate.ts';

export type ServerUpdate = Partial<Pick<Server, 'name' | 'address' | 'osType' | 'description'>>;

/** A null `from` adds a WWPN, and a null `to` removes one. */
export type WwpnUpdate = { from: string | null; to: string | null };

function checkName(others: Server[], name: string): void {
  const namesake = others.find((other) => isSameName(other.name, name));
  if (namesake) throw new OperationRefused(`A server named ${namesake.name} already exists.`);
}

function checkUnclaimed(estate: StorageEstate, wwpns: string[]): void {
  for (const other of estate.servers) {
    const shared = wwpns.find((wwpn) => other.wwpns.includes(wwpn));
    if (shared) throw new OperationRefused(`WWPN ${shared} already belongs to server ${other.name}.`);
  }
}

/** HID cannot see what is attached on an array that it no longer manages. */
const knownAttachments = (estate: StorageEstate, server: Server) =>
  estate.attachments.filter(
    ({ serverId, systemId }) => serverId === server.id && estate.systems.some(({ id }) => id === systemId),
  );

export function createServer(estate: StorageEstate, wanted: Omit<Server, 'id'>): Server {
  checkName(estate.servers, wanted.name);
  checkUnclaimed(estate, wanted.wwpns);
  for (const other of estate.servers) {
    const shared = wanted.iscsiNames.find((name) => other.iscsiNames.includes(name));
    if (shared) throw new OperationRefused(`iSCSI name ${shared} already belongs to server ${other.name}.`);
  }
  const server = { ...wanted, id: ++estate.lastIds.server };
  estate.servers.push(server);
  return server;
}

export function updateServer(estate: StorageEstate, server: Server, change: ServerUpdate): void {
  requireStillExists(estate.servers, server, `Server ${server.name}`);
  const {
    name = server.name,
    address = server.address,
    osType = server.osType,
    description = server.description,
  } = change;
  checkName(
    estate.servers.filter((other) => other !== server),
    name,
  );
  Object.assign(server, { name, address, osType, description });
}

export function deleteServer(estate: StorageEstate, server: Server): void {
  requireStillExists(estate.servers, server, `Server ${server.name}`);
  if (knownAttachments(estate, server).length > 0) {
    throw new OperationRefused(`Server ${server.name} has volumes attached. Detach them before deleting it.`);
  }
  estate.servers = estate.servers.filter((other) => other !== server);
}

export function addWwpns(estate: StorageEstate, server: Server, wwpns: string[]): void {
  requireStillExists(estate.servers, server, `Server ${server.name}`);
  checkUnclaimed(estate, wwpns);
  server.wwpns = [...server.wwpns, ...wwpns];
}

export function removeWwpns(estate: StorageEstate, server: Server, wwpns: string[]): void {
  requireStillExists(estate.servers, server, `Server ${server.name}`);
  const inUse = knownAttachments(estate, server).flatMap(({ paths }) => paths.flatMap((path) => path.wwpns));
  for (const wwpn of wwpns) {
    if (!server.wwpns.includes(wwpn))
      throw new OperationRefused(`WWPN ${wwpn} does not belong to server ${server.name}.`);
    if (inUse.includes(wwpn))
      throw new OperationRefused(`Volumes are attached to server ${server.name} through WWPN ${wwpn}.`);
  }
  server.wwpns = server.wwpns.filter((wwpn) => !wwpns.includes(wwpn));
}

function updated(wwpns: string[], { from, to }: WwpnUpdate): string[] {
  const replacement = to === null ? [] : [to];
  const result =
    from === null ? [...wwpns, ...replacement] : wwpns.flatMap((wwpn) => (wwpn === from ? replacement : wwpn));
  return [...new Set(result)];
}

/** Makes every update or none. Unless `onPaths` is set, existing paths keep the WWPNs that they had. */
export function addRemoveOrSwapWwpns(
  estate: StorageEstate,
  server: Server,
  updates: WwpnUpdate[],
  onPaths: boolean,
): void {
  requireStillExists(estate.servers, server, `Server ${server.name}`);
  if (server.protocol !== 'FIBRE') throw new OperationRefused(`Server ${server.name} uses iSCSI, and has no WWPNs.`);
  for (const { from, to } of updates) {
    if (from !== null && !server.wwpns.includes(from)) {
      throw new OperationRefused(`WWPN ${from} does not belong to server ${server.name}.`);
    }
    if (to !== null) checkUnclaimed(estate, [to]);
  }
  const paths = onPaths ? knownAttachments(estate, server).flatMap((attachment) => attachment.paths) : [];
  for (const holder of [server, ...paths]) holder.wwpns = updates.reduce(updated, holder.wwpns);
}
