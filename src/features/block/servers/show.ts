import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { serverApi } from '../../../hid/api/servers.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { factList } from '../../../text/document.ts';
import { serverFacts, serverField } from './server-resource.ts';

export const serverShow = defineReadCommand({
  name: 'server show',
  summary: 'Show a server',
  openToRequesters: true,
  example: 'db-1',
  fields: { server: serverField },
  async read(values, { reader }) {
    const server = await reader.read(serverApi.get(values.server.id));
    const key = uniqueKey(SERVER_KIND, server);
    return {
      title: `Server ${displayName(SERVER_KIND, server)}`,
      parts: [factList(serverFacts(server))],
      next: [
        { label: 'Volumes', line: `server volumes ${key}` },
        { label: 'Attach volumes', line: `volume attach --to ${key}` },
        { label: 'Create volumes', line: `volume create --attach ${key}` },
        { label: 'Update', line: `server update ${key}` },
        ...(server.iqns ? [] : [{ label: 'Add WWPNs', line: `server add-wwpn ${key}` }]),
      ],
    };
  },
});
