import { z } from 'zod';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import type { FieldWording } from '../../../command-kit/fields/basic.ts';
import { positional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { resourceIdentityFacts } from '../../../command-kit/resources/changes.ts';
import { type ResourceWithIdentifiers, withResourceIdentifiers } from '../../../command-kit/resources/resource.ts';
import { planStages, type UnbatchedStage } from '../../../command-kit/stages.ts';
import { type Server, serverApi } from '../../../hid/api/servers.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { paragraph, table, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { countWithNoun } from '../../../text/words.ts';
import { formatWwpn } from '../../../text/wwpns.ts';
import { worldWideNamesField } from '../ports/world-wide-names.ts';
import { requireNoLockedVolumeLosesAccess } from '../volumes/lock-checks.ts';
import { readServerVolumes, shortListOfVolumeNames } from './attached-volumes.ts';
import { serverField, serverResource } from './server-resource.ts';
import {
  describeNodeNames,
  requireFreeWwpns,
  requireNoArrayPorts,
  requireServerHasWwpns,
  shortListOfWwpns,
  splitPortAndNodeNames,
  volumesReachedByWwpns,
  wwpnFacts,
  wwpnInUseRefusal,
} from './wwpn-rules.ts';

const MOST_NAMED = 50;

/** One word, so that two such lists can follow one another without flags. */
const wwpnListWord = (wording: FieldWording) => positional({ ...worldWideNamesField(wording), takes: 'word' });

export const serverReplaceWwpn = defineChangeCommand({
  name: 'server replace-wwpn',
  summary: "Swap an HBA, and keep the server's paths",
  example: 'db-3 10:00:00:90:FA:53:23:00 10:00:00:90:FA:00:03:09 --reason "HBA replaced"',
  roles: ['system'],
  risk: 'guarded',
  fields: {
    server: serverField,
    old: withFlagAliases(
      wwpnListWord({ label: 'Old WWPNs', hint: 'Those of the HBA that is taken out, with commas between.' }),
      'from',
    ),
    new: withFlagAliases(
      wwpnListWord({ label: 'New WWPNs', hint: 'One for each old one, in the same order.' }),
      'to',
      'with',
    ),
  },
  memo: z.string(),

  async plan({ server, ...given }, scope) {
    const { ports: old, nodeNames: oldNodeNames } = splitPortAndNodeNames(given.old, server.wwpns);
    const { ports: fresh, nodeNames } = requireNoArrayPorts(given.new, 'new');
    requireServerHasWwpns(server, old, 'old');
    if (fresh.length !== old.length)
      throw new Refusal(`It needs ${countWithNoun(old.length, 'WWPN')}, one for each old one.`, 'new');
    requireFreeWwpns(await scope.finder.all(SERVER_KIND), fresh, 'new');
    const { volumes, doubt } = await readServerVolumes(server, scope);
    const { affected, cutOff } = volumesReachedByWwpns(server, volumes, old);
    const keepsPaths = await scope.reader.offers('path updates');
    if (affected.length > 0 && !keepsPaths) throw wwpnInUseRefusal(server, old, affected, 'old');

    const located = withResourceIdentifiers(SERVER_KIND, server);
    const swaps = old.map((from, index) => ({ from, to: fresh[index] ?? '' }));
    const title = `Replace ${shortListOfWwpns(old)} of ${server.name} with ${shortListOfWwpns(fresh)}`;
    const swap = {
      title,
      write: serverApi.replaceWwpns(server.id, swaps),
      jobHint: { verb: 'updat', names: located.names },
    };
    return {
      ...(await requireNoLockedVolumeLosesAccess(scope.store.db, cutOff, title)),
      ...(keepsPaths ? { calls: [swap] } : planStages(...addThenRemove(located, old, fresh))),
      title,
      parts: [
        table(swaps, { Old: ({ from }) => formatWwpn(from), New: ({ to }) => formatWwpn(to) }),
        ...describeNodeNames([...oldNodeNames, ...nodeNames]),
        ...(affected.length > 0
          ? [
              paragraph(
                'Its paths keep their ports and LUNs. SAN zones are left as they are, so zone the new WWPNs too.',
              ),
              warning(
                `The old HBA loses, and whichever machine has the new one gains, ${countWithNoun(affected.length, 'volume')}: ${shortListOfVolumeNames(affected, MOST_NAMED)}.`,
              ),
            ]
          : []),
      ],
      target: server.name,
      names: [server.name],
      resources: [located.resource, ...fresh.map((wwpn) => `the WWPN ${formatWwpn(wwpn)}`)],
      basis: {
        ...resourceIdentityFacts(serverResource, located),
        'The list of volumes on those WWPNs': shortListOfVolumeNames(affected, Infinity),
      },
      doubt,
      check: `server show ${located.key}`,
      memo: located.key,
    };
  },
  report: async (key, { finder }) => wwpnFacts(await finder.find(SERVER_KIND, key)),
});

/** HID has no call that swaps. */
function addThenRemove(
  { item: server, args, names, resource }: ResourceWithIdentifiers<Server>,
  old: string[],
  fresh: string[],
): UnbatchedStage[] {
  const work = (
    title: string,
    command: string,
    write: ReturnType<typeof serverApi.addWwpns>,
    verb: string,
    wwpns: string[],
  ): UnbatchedStage => ({
    title,
    role: 'system',
    command,
    items: [{ resources: [resource], calls: [{ title, write, jobHint: { verb, names }, args: { ...args, wwpns } }] }],
  });
  return [
    work(`Add ${shortListOfWwpns(fresh)}`, 'server add-wwpn', serverApi.addWwpns(server.id, fresh), 'add|updat', fresh),
    work(
      `Remove ${shortListOfWwpns(old)}`,
      'server remove-wwpn',
      serverApi.removeWwpns(server.id, old),
      'remov|delet|updat',
      old,
    ),
  ];
}
