import { z } from 'zod';
import type { Field, OptionSearch } from '../../../../command-kit/fields/field.ts';
import { optionsForResources, searchAmong } from '../../../../command-kit/fields/references.ts';
import { distinctOptions, offeringFirst } from '../../../../command-kit/fields/suggestions.ts';
import { type Server, serverApi } from '../../../../hid/api/servers.ts';
import { catchHidFailure } from '../../../../hid/errors.ts';
import { readVolumeAttachments } from '../../../../inventory/attachments.ts';
import { filterByNameOrId } from '../../../../inventory/finder.ts';
import { SERVER_KIND, SYSTEM_KIND } from '../../../../inventory/kinds/storage.ts';
import { readVolumesById } from '../../../../inventory/volumes-by-id.ts';
import { compareNaturally } from '../../../../text/words.ts';
import { serversThatHaveVolumes } from '../../servers/attached-volumes.ts';
import { groupedBySystem } from '../volume-facts.ts';
import { optionsForVolumes } from '../volume-suggestions.ts';

const chosenServers = z.array(z.object({ id: z.string() })).catch([]);
const chosenVolumes = z.array(z.object({ systemId: z.string(), id: z.string() })).catch([]);

/** Has a form's field of volumes offer only those that the servers in another field have. */
export function withOnlyAttachedVolumeOptions<T>(serversFieldName: string, field: Field<T>): Field<T> {
  const { control } = field;
  if (control.kind !== 'lookup') return field;
  return {
    ...field,
    control: {
      kind: 'lookup',
      async search(query, scope, known) {
        const servers = chosenServers.parse(known?.[serversFieldName]);
        if (servers.length === 0 || field.optionForSet?.(query)) return control.search(query, scope);
        const lists = await Promise.all(
          (await scope.finder.all(SYSTEM_KIND)).flatMap((system) =>
            servers.map(({ id }) =>
              scope.reader.list(serverApi.volumes(id, system.id), 'volume').catch(catchHidFailure),
            ),
          ),
        );
        const attached = lists.flatMap((list) => (list instanceof Error ? [] : list));
        return distinctOptions(optionsForVolumes(attached, query));
      },
    },
  };
}

/** Has a form's field of servers offer first those that have the volumes in another field, or else any volume. */
export function withHoldersOfferedFirst<T>(volumesFieldName: string, field: Field<T>): Field<T> {
  const searchHolders: OptionSearch = async (query, scope, known) => {
    const volumes = chosenVolumes.parse(known?.[volumesFieldName]);
    if (volumes.length === 0)
      return searchAmong(SERVER_KIND, async (found) => (await serversThatHaveVolumes(found, scope)) ?? [])(
        query,
        scope,
      );
    const holders = new Map<string, Server>();
    for (const [systemId, each] of groupedBySystem(volumes)) {
      const ids = each.map(({ id }) => id);
      const records = await readVolumesById(scope.reader, systemId, ids);
      const attachments = await readVolumeAttachments(scope.reader, systemId, records, { others: 'if known or few' });
      for (const { server } of ids.flatMap(attachments.of)) holders.set(server.id, server);
    }
    const inOrder = [...holders.values()].sort((a, b) => compareNaturally(a.name, b.name));
    return optionsForResources(SERVER_KIND, filterByNameOrId(SERVER_KIND, inOrder, query), query);
  };
  return offeringFirst(field, searchHolders);
}
