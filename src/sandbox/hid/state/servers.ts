import { type Estate, Refusal, type Server, sameName } from './estate.ts';

export function createServer(estate: Estate, wanted: Omit<Server, 'id'>): Server {
  for (const other of estate.servers) {
    if (sameName(other.name, wanted.name)) throw new Refusal(`A server named ${other.name} already exists.`);
    const shared = wanted.wwpns.find((wwpn) => other.wwpns.includes(wwpn));
    if (shared) throw new Refusal(`WWPN ${shared} already belongs to server ${other.name}.`);
  }
  const server = { ...wanted, id: ++estate.lastIds.server };
  estate.servers.push(server);
  return server;
}
