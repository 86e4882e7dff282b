import { positional } from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { resourceSetField } from '../../../command-kit/fields/sets.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { GiB, TiB } from '../../../text/sizes.ts';

export const VOLUME_SIZE_RANGE = { least: GiB, most: 60 * TiB };
export const MAX_VOLUMES_PER_CHANGE = 500;

export const volumeField = positional(
  resourceField(VOLUME_KIND, { label: 'Volume', hint: 'Its name, its id, or its LDEV id.' }),
);
/** `offered` keeps volumes out of the form's suggestions. */
export const volumesFieldSuggesting = (offered?: (volume: Volume) => boolean) =>
  positional(
    resourceSetField(
      VOLUME_KIND,
      { label: 'Volumes', hint: 'Names, ids, or sets such as ora_tmp* and ora_tmp1..3, all on one system.' },
      MAX_VOLUMES_PER_CHANGE,
      offered,
    ),
  );
export const volumesField = volumesFieldSuggesting();
