import { resourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { joinVolumeNames, readServerVolumes } from '../../command-kit/servers/attached-volumes.ts';
import { serverResource } from '../../command-kit/servers/server-resource.ts';
import { serverApi } from '../../hid/api/servers.ts';
import { Refusal } from '../../text/refusal.ts';
import { code, say } from '../../text/rich-text.ts';
import { countOf } from '../../text/words.ts';

export const serverDelete = resourceChangeCommand(serverResource, 'delete', {
  summary: 'Delete a server that has no volumes',
  example: 'db-3 --reason "decommissioned"',
  roles: ['system'],
  risk: 'guarded',
  async plan(server, _values, scope) {
    const { volumes, doubt } = await readServerVolumes(server, scope);
    if (volumes.length === 0) return { write: serverApi.delete(server.id), doubt };
    const detach = code(`/hid volume detach --all --from ${server.name}`);
    const retire = code(`/hid server retire ${server.name}`);
    const see = code(`/hid server volumes ${server.name}`);
    throw new Refusal(
      say`${server.name} has ${countOf(volumes.length, 'volume')} attached: ${joinVolumeNames(volumes)}. Detach them first, with ${detach}, or do both with ${retire}. ${see} lists them.`,
    );
  },
});
