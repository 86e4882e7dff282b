import { z } from 'zod';
import { many, path } from '../endpoint.ts';
import { id, text, word } from '../values.ts';

const port = z.object({ storagePortId: id, type: word('Fibre', 'iSCSI'), speed: text, wwn: text });

const portOn = (systemId: string) =>
  port.transform(({ storagePortId, ...rest }) => ({ systemId, id: storagePortId, ...rest }));
export type Port = z.infer<ReturnType<typeof portOn>>;

export const portApi = {
  list: (systemId: string) => many(path`/storage-systems/${systemId}/storage-ports`, 'storagePorts', portOn(systemId)),
};
