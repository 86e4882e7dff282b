import { type DocumentPart, paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { joinAsShortList } from '../../text/words.ts';
import { formatWwpn } from '../fields/names.ts';
import { isNodeNameOfListedPort, type WorldWideNames } from '../fields/world-wide-names.ts';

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
