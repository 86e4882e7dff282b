import { type Volume, volumeApi } from '../hid/api/volumes.ts';
import { undefinedIfNotFound } from '../hid/errors.ts';
import type { InventoryReader } from './reader.ts';

const FEW = 20;

/** Those of the volumes that exist, in the order given. Many are read in batches, and only a miss is asked for by itself. */
export async function readVolumesById(reader: InventoryReader, systemId: string, ids: string[]): Promise<Volume[]> {
  const listed = ids.length > FEW ? await reader.candidates(volumeApi.search({ ids }, systemId), 'volume') : [];
  const byId = new Map(listed.map((volume) => [volume.id, volume]));
  const volumes = await Promise.all(
    ids.map(async (id) => byId.get(id) ?? reader.read(volumeApi.get(systemId, id)).catch(undefinedIfNotFound)),
  );
  return volumes.filter((volume) => volume !== undefined);
}
