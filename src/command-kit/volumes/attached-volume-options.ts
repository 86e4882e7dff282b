import { z } from 'zod';
import { serverApi } from '../../hid/api/servers.ts';
import { formatLdevId } from '../../hid/api/volumes.ts';
import { catchHidFailure } from '../../hid/errors.ts';
import { SYSTEM_KIND } from '../../inventory/kinds/storage.ts';
import { compareNaturally, createNameContainsTest } from '../../text/words.ts';
import type { Field } from '../fields/field.ts';
import { uniqueKeyOfVolume, volumeDisplayName } from './volume-facts.ts';

const chosenServers = z.array(z.object({ id: z.string() })).catch([]);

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
        const holdsQuery = createNameContainsTest(query);
        const options = lists
          .flatMap((list) => (list instanceof Error ? [] : list))
          .filter(({ label, id }) => holdsQuery(label) || id === query || holdsQuery(formatLdevId(id)))
          .map((volume) => ({
            value: uniqueKeyOfVolume(volume),
            label: volumeDisplayName(volume),
            detail: `${formatLdevId(volume.id)} on ${volume.systemId}`,
          }));
        const distinct = new Map(options.map((option) => [option.value, option]));
        return [...distinct.values()].sort((a, b) => compareNaturally(a.label, b.label));
      },
    },
  };
}
