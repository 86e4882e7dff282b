import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { introducedByPrepositions, positional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { volumeApi } from '../../../hid/api/volumes.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import { factList, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';
import { requireLabelAllowedOn } from '../label-rules.ts';
import { volumeField } from './fields.ts';
import { readVolumesWithLabels, sameLabelWarning, volumeLabelField } from './labels.ts';
import { loadLocksOfVolumes } from './lock-checks.ts';
import { readVolumesResultReport, volumesMemoSchema } from './result-report.ts';
import { checkVolumeUses } from './use-rules.ts';
import { formatVolumeId, uniqueKeyOfVolume, volumeDisplayName, volumeNamesInJobs } from './volume-facts.ts';
import { planDependenciesOnVolumes } from './what-makes-a-plan-stale.ts';

export const volumeRename = defineChangeCommand({
  name: 'volume rename',
  summary: 'Rename a volume',
  example: 'ora_tmp1 ora_stage1',
  roles: ['storage'],
  risk: 'change',
  fields: {
    volume: volumeField,
    name: positional(
      introducedByPrepositions(
        withFlagAliases(volumeLabelField({ label: 'New name', hint: 'At most 32 characters.' }), 'to', 'label'),
        'to',
        'as',
      ),
    ),
    system: systemField,
  },
  memo: volumesMemoSchema,

  async plan({ volume, name }, { reader, store }) {
    const { systemId } = volume;
    if (name === volume.label) throw new Refusal('That is its name already.', 'name');
    await requireLabelAllowedOn(reader, systemId, name);
    const [{ lock } = {}] = await loadLocksOfVolumes(store.db, [volume]);
    if (lock && lock.resource !== volumeResourceId(volume))
      throw new Refusal(
        'It is locked by its name, and hidbot has yet to tie that lock to the volume. Try again in a minute.',
        'volume',
      );
    const uses = await checkVolumeUses(reader, 'rename', [volume], 'volume');
    const taken = (await readVolumesWithLabels(reader, systemId, [name])).some((other) => other.id !== volume.id);
    const title = `Rename ${volumeDisplayName(volume)} to ${name}`;
    return {
      ...planDependenciesOnVolumes([volume], uses),
      names: [name],
      title,
      parts: [
        factList({ Id: `${formatVolumeId(volume)} on ${systemId}`, Size: formatSize(volume.size) }),
        ...(taken ? [warning(sameLabelWarning([name], systemId))] : []),
        ...uses.warnings,
      ],
      calls: [
        {
          title,
          write: volumeApi.rename(volume, name),
          jobHint: { verb: 'updat|renam', names: [...volumeNamesInJobs(volume), name] },
        },
      ],
      undo: volume.label
        ? {
            label: 'Rename back',
            command: 'volume rename',
            args: { volume: [uniqueKeyOfVolume(volume)], name: [volume.label] },
          }
        : undefined,
      memo: { systemId, volumeIds: [volume.id], serverIds: [] },
    };
  },
  report: (memo, scope) => readVolumesResultReport(memo, scope, 'new'),
});
