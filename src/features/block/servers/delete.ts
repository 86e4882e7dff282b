import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { withTargetsOfferedFirst } from '../../../command-kit/resources/resource.ts';
import { serverApi } from '../../../hid/api/servers.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { countWithNoun } from '../../../text/words.ts';
import { readServerVolumes, serversThatHaveVolumes, shortListOfVolumeNames } from './attached-volumes.ts';
import { serverResource } from './server-resource.ts';

const emptyServersFirst = withTargetsOfferedFirst(serverResource, async (found, scope) => {
  const holders = new Set((await serversThatHaveVolumes(found, scope)) ?? found);
  return found.filter((server) => !holders.has(server));
});

export const serverDelete = defineResourceChangeCommand(emptyServersFirst, 'delete', {
  summary: 'Delete a server that has no volumes',
  example: 'db-3 --reason "decommissioned"',
  roles: ['system'],
  risk: 'guarded',
  async plan(server, _values, scope) {
    const { volumes, doubt } = await readServerVolumes(server, scope);
    if (volumes.length === 0) return { write: serverApi.delete(server.id), doubt };
    const detach = commandToType(`volume detach --all --from ${server.name}`);
    const retire = commandToType(`server retire ${server.name}`);
    const see = commandToType(`server volumes ${server.name}`);
    throw new Refusal(
      richText`${server.name} has ${countWithNoun(volumes.length, 'volume')} attached: ${shortListOfVolumeNames(volumes)}. Detach them first, with ${detach}, or do both with ${retire}. ${see} lists them.`,
    );
  },
});
