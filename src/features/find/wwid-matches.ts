import type { StorageSystem } from '../../hid/api/systems.ts';
import { formatLdevId, type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { catchHidFailure, undefinedIfNotFound } from '../../hid/errors.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import { joinAsShortList } from '../../text/words.ts';
import { type HitachiWwid, type Wwid, wwidMayBelongToSystem } from './wwid-parsing.ts';

export interface WwidMatches {
  volumes: Volume[];
  /** Why there is no volume, or why there may be more than one. */
  note?: string;
}

const MAY_BE_VIRTUAL =
  'a volume in a virtual storage machine or an active-active pair shows a virtual serial and id in place of its own';

async function volumeOn(system: StorageSystem, { volumeId }: HitachiWwid, reader: InventoryReader) {
  const volume = system.accessible
    ? await reader.read(volumeApi.get(system.id, volumeId)).catch(undefinedIfNotFound).catch(catchHidFailure)
    : new Error('HID cannot reach it.');
  if (volume instanceof Error)
    reader.gaps.add(`Left out: volume ${volumeId} on ${system.id}, which the WWID fits. ${volume.message}`);
  return volume;
}

export async function findWwidMatches(
  wwid: Wwid,
  systems: StorageSystem[],
  reader: InventoryReader,
): Promise<WwidMatches> {
  const { digits } = wwid;
  if (wwid.kind !== 'hitachi') {
    const note =
      wwid.kind === 'another vendor'
        ? `${digits} is another vendor's WWID. A Hitachi volume's begins 60060e80.`
        : `${digits} begins as a Hitachi WWID does, but it has ${digits.length} digits and a WWID has 32.`;
    return { volumes: [], note };
  }

  const fitting = systems.filter((system) => wwidMayBelongToSystem(wwid, system));
  const meaning = `${digits} stands for volume ${wwid.volumeId} (${formatLdevId(wwid.volumeId)}) on a system whose serial ends in ${wwid.serialEnding}.`;
  if (fitting.length === 0)
    return {
      volumes: [],
      note: `${meaning} No system that HID manages fits that. It may be an array that HID does not manage, or a virtual serial: ${MAY_BE_VIRTUAL}.`,
    };

  const answers = await Promise.all(fitting.map((system) => volumeOn(system, wwid, reader)));
  const volumes = answers.flatMap((answer) => (answer === undefined || answer instanceof Error ? [] : answer));
  const serials = joinAsShortList(fitting.map(({ id }) => id));
  if (answers.every((answer) => answer === undefined))
    return {
      volumes,
      note: `${meaning} There is no such volume on ${serials}. It may have been deleted, or its id may be virtual: ${MAY_BE_VIRTUAL}.`,
    };
  return fitting.length > 1
    ? { volumes, note: `${meaning} Systems ${serials} fit that, so check which one the server uses.` }
    : { volumes };
}
