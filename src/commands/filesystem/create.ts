import { sizeField, toggleField } from '../../command-kit/fields/basic.ts';
import { inAdvancedSection, optional, positional, withPrepositions } from '../../command-kit/fields/field.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import { requireFilePoolAccessAllowed } from '../../command-kit/file-storage/file-pools.ts';
import {
  blockSizeField,
  fileSystemNextSteps,
  fileSystemResource,
  formatBlockSize,
} from '../../command-kit/file-storage/file-systems.ts';
import { listOnParent } from '../../command-kit/file-storage/related-resources.ts';
import { commandToRun, fileNameField, nameToType, refusalWithRemedy } from '../../command-kit/file-storage/wording.ts';
import { createCommand } from '../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../hid/api/file/file-systems.ts';
import { EVS, FILE_POOL, FILE_SYSTEM } from '../../inventory/kinds/file-storage.ts';
import { resourceId, uniqueKey } from '../../inventory/kinds/kind.ts';
import { facts, paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { joinText, say } from '../../text/rich-text.ts';
import { formatSize, TiB } from '../../text/sizes.ts';

export const filesystemCreate = createCommand(fileSystemResource, 'create', {
  summary: 'Create a file system in a file pool',
  example: 'media --size 500GiB --pool fp-main --evs evs-prod',
  roles: ['storage'],
  risk: 'change',
  fields: {
    name: positional(fileNameField({ label: 'Name', hint: 'At most 255 characters.' }, 255)),
    size: sizeField({ label: 'Size', hint: 'From 1 MiB to 1 TiB.', example: '500GiB' }, { least: 2 ** 20, most: TiB }),
    pool: resourceField(FILE_POOL, { label: 'File pool', hint: 'Where its space comes from.' }),
    evs: withPrepositions(
      optional(resourceField(EVS, { label: 'EVS', hint: 'Its server. Needed only when the cluster has several.' })),
      'on',
    ),
    blockSize: inAdvancedSection(blockSizeField),
    unformatted: inAdvancedSection(toggleField({ label: 'Unformatted', hint: 'Leave it unformatted for now.' })),
  },
  async plan({ name, size, pool, blockSize, unformatted }, [clusterId = ''], scope) {
    if ((await listOnParent(EVS, scope, clusterId)).length === 0)
      throw refusalWithRemedy(
        `Cluster ${clusterId} has no EVS to serve it.`,
        'Create one',
        `evs create --cluster ${clusterId}`,
      );
    const evs = await scope.finder.chosen(EVS);
    await requireFilePoolAccessAllowed(pool, scope);
    if (pool.free !== undefined && size > pool.free) {
      const more = commandToRun(`file-pool expand ${nameToType(FILE_POOL, pool)}`);
      throw new Refusal(
        say`File pool ${pool.label} has only ${formatSize(pool.free)} free. Ask for less, or run ${more}.`,
        'size',
      );
    }
    const wanted = { label: name, poolId: pool.id, evsId: evs.id, size, blockKiB: blockSize, format: !unformatted };
    return {
      name,
      write: fileSystemApi.create(clusterId, wanted),
      parts: [
        facts({
          Size: formatSize(size),
          'File pool': pool.label,
          EVS: evs.name,
          'Block size': formatBlockSize(blockSize),
          Formatted: unformatted ? 'no' : 'yes',
        }),
      ],
      resources: [resourceId(FILE_POOL, pool)],
      basis: { 'Its EVS': evs.name, 'Its file pool': pool.label },
      choices: { evs: [uniqueKey(EVS, evs)] },
    };
  },
  report(made) {
    const steps = fileSystemNextSteps(nameToType(FILE_SYSTEM, made), made).map(({ line }) => commandToRun(line));
    return [facts(fileSystemResource.facts(made)), paragraph(say`Next: ${joinText(steps, ' or ')}`)];
  },
});
