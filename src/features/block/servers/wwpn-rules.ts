import type { AttachedVolume, Server } from '../../../hid/api/servers.ts';
import { type DocumentPart, factList, paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { countWithNoun, joinAsShortList } from '../../../text/words.ts';
import { formatWwpn, formatWwpns, isNodeNameOfListedPort } from '../../../text/wwpns.ts';
import type { WorldWideNames } from '../ports/world-wide-names.ts';
import { shortListOfVolumeNames } from './attached-volumes.ts';

const ARRAY_PORT_PREFIX = '50060E80';

export const NO_WORLD_WIDE_NAMES: WorldWideNames = { wwpns: [], wwnns: [] };

/** Tells the ports from the node names beside them. A name that the server already has as a WWPN counts as one. */
export function splitPortAndNodeNames({ wwpns, wwnns }: WorldWideNames, own: string[] = []) {
  const paired = wwpns.filter((name) => !own.includes(name) && isNodeNameOfListedPort(name, wwpns));
  return { ports: wwpns.filter((name) => !paired.includes(name)), nodeNames: [...wwnns, ...paired] };
}

/** The ports that a server is to be given. */
export function requireNoArrayPorts(names: WorldWideNames, field = 'wwpns') {
  const separated = splitPortAndNodeNames(names);
  const ofArray = separated.ports.find((name) => name.startsWith(ARRAY_PORT_PREFIX));
  if (ofArray)
    throw new Refusal(`${formatWwpn(ofArray)} is a port of a storage array. Give the WWPN of the server's HBA.`, field);
  return separated;
}

export function describeNodeNames(nodeNames: string[]): DocumentPart[] {
  if (nodeNames.length === 0) return [];
  const names = joinAsShortList(nodeNames.map(formatWwpn), 'and', 4);
  const what = nodeNames.length > 1 ? 'are node names, not paths, and were' : 'is a node name, not a path, and was';
  return [paragraph(`${names} ${what} left out.`)];
}

export function requireFreeWwpns(all: Server[], wanted: string[], field = 'wwpns'): void {
  for (const server of all) {
    const taken = server.wwpns.find((wwpn) => wanted.includes(wwpn));
    if (taken) throw new Refusal(`${formatWwpn(taken)} belongs to ${server.name}.`, field);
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

/** The volumes that have a path through one of these WWPNs, and those of them that have no other. */
export function volumesReachedByWwpns(server: Server, volumes: AttachedVolume[], wwpns: string[]) {
  const isOne = (wwpn: string) => wwpns.includes(wwpn);
  // A path that names no WWPN may use any of the server's.
  const used = ({ paths }: AttachedVolume) =>
    paths.flatMap((path) => (path.wwpns.length > 0 ? path.wwpns : server.wwpns));
  const affected = volumes.filter((volume) => used(volume).some(isOne));
  return { affected, cutOff: affected.filter((volume) => used(volume).every(isOne)) };
}

export function requireServerHasWwpns(server: Server, wwpns: string[], field: string): void {
  const strangers = wwpns.filter((wwpn) => !server.wwpns.includes(wwpn));
  if (strangers.length > 0)
    throw new Refusal(
      `${server.name} does not have ${shortListOfWwpns(strangers)}. It has ${shortListOfWwpns(server.wwpns) || 'none'}.`,
      field,
    );
}

/** HID itself keeps a WWPN that a path uses. Only releases from 2.2 on carry the change to the paths. */
export const wwpnInUseRefusal = (server: Server, wwpns: string[], volumes: AttachedVolume[], field: string): Refusal =>
  new Refusal(
    richText`This release of HID cannot take ${shortListOfWwpns(wwpns)} from ${server.name} while ${countWithNoun(volumes.length, 'volume')} ${volumes.length > 1 ? 'are' : 'is'} attached through it: ${shortListOfVolumeNames(volumes)}. Detach them with ${commandToType(`volume detach --all --from ${server.name}`)}, change the WWPN, and press Attach again in that change's thread, which restores the same LUNs.`,
    field,
  );

export const shortListOfWwpns = (wwpns: string[]): string => joinAsShortList(wwpns.map(formatWwpn));

export const wwpnFacts = (server: Server) => [factList({ WWPNs: formatWwpns(server.wwpns) || 'none' })];
