import { positional } from '../../../command-kit/fields/field.ts';
import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { serverApi } from '../../../hid/api/servers.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { paragraph, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { countWithNoun } from '../../../text/words.ts';
import { formatWwpn } from '../../../text/wwpns.ts';
import { readServerVolumes, shortListOfVolumeNames } from './attached-volumes.ts';
import { SERVER_FIELDS, serverResource } from './server-resource.ts';
import { describeNodeNames, requireFreeWwpns, requireNoArrayPorts, shortListOfWwpns, wwpnFacts } from './wwpn-rules.ts';

const MOST_NAMED = 50;

export const serverAddWwpn = defineResourceChangeCommand(serverResource, 'add-wwpn', {
  summary: 'Give a server more WWPNs',
  example: 'db-3 10:00:00:90:FA:00:03:03',
  roles: ['system'],
  risk: 'change',
  fields: { wwpns: positional(SERVER_FIELDS.wwpns) },
  jobVerb: 'add|updat',
  async plan(server, { wwpns: given }, scope) {
    if (server.iqns) throw new Refusal(`${server.name} uses iSCSI, so it cannot have WWPNs.`, 'wwpns');
    const { ports: wwpns, nodeNames } = requireNoArrayPorts(given);
    requireFreeWwpns(await scope.finder.all(SERVER_KIND), wwpns);
    const { volumes, doubt } = await readServerVolumes(server, scope);
    const reach = `Whichever machine has ${wwpns.length > 1 ? 'these ports' : 'this port'} may reach ${countWithNoun(volumes.length, 'volume')}`;
    const updatesPaths = await scope.reader.offers('path updates');
    return {
      title: `Add ${shortListOfWwpns(wwpns)} to ${server.name}`,
      write: serverApi.addWwpns(server.id, wwpns),
      parts: [
        ...describeNodeNames(nodeNames),
        ...(volumes.length > 0 ? [warning(`${reach}: ${shortListOfVolumeNames(volumes, MOST_NAMED)}.`)] : []),
        ...(updatesPaths ? [paragraph('Its existing LUN paths get them too. SAN zones are left as they are.')] : []),
      ],
      basis: { 'The list of volumes that it may reach': shortListOfVolumeNames(volumes, Infinity) },
      doubt,
      // Whichever machine has the port reaches the server's data.
      guarded: volumes.length > 0,
      resources: wwpns.map((wwpn) => `the WWPN ${formatWwpn(wwpn)}`),
    };
  },
  report: wwpnFacts,
});
