import { positional } from '../../../command-kit/fields/field.ts';
import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { type AttachedVolume, serverApi } from '../../../hid/api/servers.ts';
import { warning } from '../../../text/document.ts';
import { countWithNoun } from '../../../text/words.ts';
import { requireNoLockedVolumeLosesAccess } from '../volumes/lock-checks.ts';
import { readServerVolumes, shortListOfVolumeNames } from './attached-volumes.ts';
import { SERVER_FIELDS, serverResource } from './server-resource.ts';
import {
  describeNodeNames,
  requireServerHasWwpns,
  shortListOfWwpns,
  splitPortAndNodeNames,
  volumesReachedByWwpns,
  wwpnFacts,
  wwpnInUseRefusal,
} from './wwpn-rules.ts';

export const serverRemoveWwpn = defineResourceChangeCommand(serverResource, 'remove-wwpn', {
  summary: 'Take WWPNs away from a server',
  example: 'db-3 10:00:00:90:FA:00:03:03 --reason "HBA replaced"',
  roles: ['system'],
  risk: 'guarded',
  fields: { wwpns: positional(SERVER_FIELDS.wwpns) },
  jobVerb: 'remov|delet|updat',
  canActOn: ({ wwpns }) => wwpns.length > 0,
  async plan(server, { wwpns: given }, scope) {
    const { ports: wwpns, nodeNames } = splitPortAndNodeNames(given, server.wwpns);
    requireServerHasWwpns(server, wwpns, 'wwpns');
    const { volumes, doubt } = await readServerVolumes(server, scope);
    const { affected, cutOff } = volumesReachedByWwpns(server, volumes, wwpns);
    const updatesPaths = await scope.reader.offers('path updates');
    const named = affected.filter(({ paths }) => paths.some((path) => path.wwpns.some((wwpn) => wwpns.includes(wwpn))));
    if (named.length > 0 && !updatesPaths) throw wwpnInUseRefusal(server, wwpns, named, 'wwpns');
    const thinned = affected.filter((volume) => !cutOff.includes(volume));
    const left = server.wwpns.length - wwpns.length;
    const losing = (some: AttachedVolume[], paths: string) =>
      some.length > 0 &&
      `${server.name} loses ${paths} to ${countWithNoun(some.length, 'volume')}: ${shortListOfVolumeNames(some)}.`;
    const warnings = [
      losing(cutOff, 'every path'),
      losing(thinned, 'some of its paths'),
      left < 2 &&
        (left === 0
          ? 'It will have no WWPN, so nothing can be attached to it.'
          : 'With one WWPN it will have only one path.'),
      volumes.length > 0 && !updatesPaths && 'HID may refuse this until its volumes are detached.',
    ];
    const title = `Remove ${shortListOfWwpns(wwpns)} from ${server.name}`;
    return {
      ...(await requireNoLockedVolumeLosesAccess(scope.store.db, cutOff, title)),
      title,
      write: serverApi.removeWwpns(server.id, wwpns),
      parts: [...describeNodeNames(nodeNames), ...warnings.flatMap((text) => (text ? [warning(text)] : []))],
      basis: {
        'The list of volumes that lose paths': shortListOfVolumeNames(affected),
        'The list of volumes cut off': shortListOfVolumeNames(cutOff),
      },
      doubt,
    };
  },
  report: wwpnFacts,
});
