import { wholeNumberField } from '../../../../command-kit/fields/basic.ts';
import { inAdvancedSection, optional } from '../../../../command-kit/fields/field.ts';
import type { Server } from '../../../../hid/api/servers.ts';
import { attachedLuns, type VolumeAttachments } from '../../../../inventory/attachments.ts';
import { type DocumentPart, warning } from '../../../../text/document.ts';
import { Refusal } from '../../../../text/refusal.ts';
import { volumeDisplayName } from '../volume-facts.ts';

const HIGHEST_LUN = 2047;
const MOST_CLASHES_NAMED = 5;

export const lunField = wholeNumberField(
  { label: 'First LUN', hint: 'Later volumes count on from it.' },
  0,
  HIGHEST_LUN,
);
export const firstLunField = inAdvancedSection(optional(lunField));

/** What a change claims, so that no other gives out the same LUN at the same time. */
export const lunResourceIds = (systemId: string, servers: Server[], luns: number[]): string[] =>
  servers.flatMap(({ id }) => luns.map((lun) => `LUN ${lun} of server ${id} on ${systemId}`));

/** Refuses LUNs that were asked for by number, unless the servers have them free. */
export function requireFreeLuns(luns: number[], onServers: VolumeAttachments): void {
  if (luns.some((lun) => lun > HIGHEST_LUN)) throw new Refusal(`The LUNs would run past ${HIGHEST_LUN}.`, 'lun');
  for (const { server, volume } of onServers.all) {
    const taken = attachedLuns(volume).find((lun) => luns.includes(lun));
    if (taken !== undefined)
      throw new Refusal(`On ${server.name}, LUN ${taken} is ${volumeDisplayName(volume)}.`, 'lun');
  }
}

/** A volume that is to go to some servers, with the LUN that it should have on them. */
export interface RequestedLun {
  volume: { id: string; label: string };
  servers: Server[];
  lun: number | undefined;
}

/**
 * A LUN for each wish: the wished one where it is free, and otherwise the lowest that is. None is left to HID, which
 * might pick one that a later volume of the same call needs. `clashes` says which wishes could not be met.
 */
export function chooseLuns(
  wantedLuns: RequestedLun[],
  onServers: VolumeAttachments,
): { luns: number[]; clashes: string[] } {
  const holders = new Map<string, string>();
  const hold = (server: Server, lun: number, name: string) => holders.set(`${server.id} ${lun}`, name);
  const holderOf = (server: Server, lun: number) => holders.get(`${server.id} ${lun}`);
  for (const { server, volume } of onServers.all)
    for (const lun of attachedLuns(volume)) hold(server, lun, volumeDisplayName(volume));

  const clashes: string[] = [];
  const met = wantedLuns.map(({ volume, servers, lun }) => {
    if (lun === undefined) return undefined;
    const busy = servers.find((server) => holderOf(server, lun));
    if (busy)
      clashes.push(
        `${volumeDisplayName(volume)} should be LUN ${lun}, which on ${busy.name} is ${holderOf(busy, lun)}`,
      );
    else for (const server of servers) hold(server, lun, volumeDisplayName(volume));
    return busy ? undefined : lun;
  });
  const luns = wantedLuns.map(({ volume, servers }, index) => {
    let lun = met[index];
    if (lun !== undefined) return lun;
    for (lun = 0; servers.some((server) => holderOf(server, lun ?? 0)); ) lun++;
    if (lun > HIGHEST_LUN) throw new Refusal(`No LUN is free for ${volumeDisplayName(volume)}.`);
    for (const server of servers) hold(server, lun, volumeDisplayName(volume));
    return lun;
  });
  return { luns, clashes };
}

const listClashes = (clashes: string[]): string => {
  const more = clashes.length - MOST_CLASHES_NAMED;
  return `${clashes.slice(0, MOST_CLASHES_NAMED).join('; ')}${more > 0 ? `; and so on for ${more} more` : ''}.`;
};

/** Says which volumes get another LUN than they should. Where the same LUN was demanded, it refuses. */
export function warnOrRefuseOnLunClashes(clashes: string[], demanded = false): DocumentPart[] {
  if (clashes.length === 0) return [];
  if (demanded) throw new Refusal(`The LUNs cannot be the same on every server. ${listClashes(clashes)}`, 'unifyLuns');
  const each = clashes.length > 1 ? 'Each' : 'It';
  return [
    warning(`${listClashes(clashes)} ${each} gets the LUN in the table instead, which a cluster may not accept.`),
  ];
}
