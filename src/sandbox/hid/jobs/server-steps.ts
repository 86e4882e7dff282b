import type { Server, StorageEstate } from '../state/estate.ts';
import { createServer } from '../state/servers.ts';
import type { JobStep } from './runner.ts';

export const createServerStep = (estate: StorageEstate, wanted: Omit<Server, 'id'>): JobStep => ({
  title: `Create server ${wanted.name}`,
  run: () => {
    const { id, name } = createServer(estate, wanted);
    const parameters = { serverId: String(id), serverName: name };
    return [{ code: 'CreateServerPostStepMessage', message: `Created server ${id} (${name}).`, parameters }];
  },
});
