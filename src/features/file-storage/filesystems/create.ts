import { toggleField } from '../../../command-kit/fields/basic.ts';
import {
  inAdvancedSection,
  introducedByPrepositions,
  optional,
  positional,
} from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { sizeField } from '../../../command-kit/fields/sizes.ts';
import { defineCreateCommand } from '../../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../../hid/api/file-storage/file-systems.ts';
import { EVS_KIND, FILE_POOL_KIND, FILE_SYSTEM_KIND } from '../../../inventory/kinds/file-storage.ts';
import { resourceId, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { factList, paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, joinRichText, richText } from '../../../text/rich-text.ts';
import { formatSize, TiB } from '../../../text/sizes.ts';
import { requireFilePoolAccessAllowed } from '../file-pools/file-pools.ts';
import { listResourcesOfParent } from '../related-resources.ts';
import { fileStorageNameField, refusalWithRemedy, typeableNameOf } from '../wording.ts';
import { blockSizeField, fileSystemNextSteps, fileSystemResource, formatBlockSize } from './file-systems.ts';

export const filesystemCreate = defineCreateCommand(fileSystemResource, 'create', {
  summary: 'Create a file system in a file pool',
  example: 'media --size 500GiB --pool fp-main --evs evs-prod',
  roles: ['storage'],
  risk: 'change',
  fields: {
    name: positional(fileStorageNameField({ label: 'Name', hint: 'At most 255 characters.' }, 255)),
    size: sizeField({ label: 'Size', hint: 'From 1 MiB to 1 TiB.', example: '500GiB' }, { least: 2 ** 20, most: TiB }),
    pool: resourceField(FILE_POOL_KIND, { label: 'File pool', hint: 'Where its space comes from.' }),
    evs: introducedByPrepositions(
      optional(
        resourceField(EVS_KIND, { label: 'EVS', hint: 'Its server. Needed only when the cluster has several.' }),
      ),
      'on',
    ),
    blockSize: inAdvancedSection(blockSizeField),
    unformatted: inAdvancedSection(toggleField({ label: 'Unformatted', hint: 'Leave it unformatted for now.' })),
  },
  async plan({ name, size, pool, blockSize, unformatted }, [clusterId = ''], scope) {
    if ((await listResourcesOfParent(EVS_KIND, scope, clusterId)).length === 0)
      throw refusalWithRemedy(
        `Cluster ${clusterId} has no EVS to serve it.`,
        'Create one',
        `evs create --cluster ${clusterId}`,
      );
    const evs = await scope.finder.chosen(EVS_KIND);
    await requireFilePoolAccessAllowed(pool, scope);
    if (pool.free !== undefined && size > pool.free) {
      const more = commandToType(`file-pool expand ${typeableNameOf(FILE_POOL_KIND, pool)}`);
      throw new Refusal(
        richText`File pool ${pool.label} has only ${formatSize(pool.free)} free. Ask for less, or run ${more}.`,
        'size',
      );
    }
    const wanted = { label: name, poolId: pool.id, evsId: evs.id, size, blockKiB: blockSize, format: !unformatted };
    return {
      name,
      write: fileSystemApi.create(clusterId, wanted),
      parts: [
        factList({
          Size: formatSize(size),
          'File pool': pool.label,
          EVS: evs.name,
          'Block size': formatBlockSize(blockSize),
          Formatted: unformatted ? 'no' : 'yes',
        }),
      ],
      resources: [resourceId(FILE_POOL_KIND, pool)],
      basis: { 'Its EVS': evs.name, 'Its file pool': pool.label },
      choices: { evs: [uniqueKey(EVS_KIND, evs)] },
    };
  },
  report(made) {
    const steps = fileSystemNextSteps(typeableNameOf(FILE_SYSTEM_KIND, made), made).map(({ line }) =>
      commandToType(line),
    );
    return [factList(fileSystemResource.facts(made)), paragraph(richText`Next: ${joinRichText(steps, ' or ')}`)];
  },
});
