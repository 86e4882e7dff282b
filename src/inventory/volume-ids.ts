import type { Volume } from '../hid/api/volumes.ts';

/** As `resourceId`, also for a volume as a server's list has it. */
export const volumeResourceId = ({ systemId, id }: Pick<Volume, 'systemId' | 'id'>): string =>
  `volume ${encodeURIComponent(systemId)}:${encodeURIComponent(id)}`;

/** The system and the id in a resource id, if it is a volume's. */
export function parseVolumeResourceId(resource: string): Pick<Volume, 'systemId' | 'id'> | undefined {
  const [, systemId, id] = /^volume ([^: ]+):([^: ]+)$/.exec(resource) ?? [];
  return systemId && id ? { systemId: decodeURIComponent(systemId), id: decodeURIComponent(id) } : undefined;
}
