import { positional, withDefault, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { sizeField } from '../../../command-kit/fields/sizes.ts';
import { defineCreateCommand } from '../../../command-kit/resources/changes.ts';
import { filePoolApi } from '../../../hid/api/file-storage/pools.ts';
import { FILE_POOL_KIND } from '../../../inventory/kinds/file-storage.ts';
import { factList, paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatSize, GiB, TiB } from '../../../text/sizes.ts';
import { fileStorageNameField, typeableNameOf } from '../wording.ts';
import {
  filePoolResource,
  formatTotalDriveSize,
  freeDrivesField,
  planFormattingDrives,
  requireUsableDrives,
} from './file-pools.ts';

// HID needs a chunk size and suggests none.
const USUAL_CHUNK = 18 * GiB;

export const filePoolCreate = defineCreateCommand(filePoolResource, 'create', {
  summary: 'Create a file pool from system drives',
  example: 'fp-lab --drives 6,7,8,9',
  roles: ['storage'],
  risk: 'change',
  fields: {
    name: positional(fileStorageNameField({ label: 'Name', hint: 'At most 255 characters.' }, 255)),
    drives: freeDrivesField,
    chunkSize: withFlagAliases(
      withDefault(
        sizeField(
          { label: 'Chunk size', hint: 'The step by which file systems grow. 18 GiB if left out.' },
          { least: GiB, most: 1024 * TiB },
        ),
        USUAL_CHUNK,
      ),
      'chunk',
    ),
  },
  async plan({ name, drives, chunkSize }, [clusterId = ''], scope) {
    if (chunkSize % GiB !== 0) throw new Refusal('The chunk size must be a whole number of GiB.', 'chunkSize');
    requireUsableDrives(drives);
    const { parts, ...bound } = await planFormattingDrives(drives, clusterId, scope);
    return {
      name,
      write: filePoolApi.create(clusterId, name, chunkSize / GiB, drives),
      parts: [factList({ Size: formatTotalDriveSize(drives), 'Chunk size': formatSize(chunkSize) }), ...parts],
      ...bound,
    };
  },
  report: (pool) => [
    factList(filePoolResource.facts(pool)),
    paragraph(
      richText`Put a file system in it with ${commandToType(`filesystem create --pool ${typeableNameOf(FILE_POOL_KIND, pool)}`)}.`,
    ),
  ],
});
