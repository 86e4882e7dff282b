import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { parityGroupApi } from '../../../hid/api/parity-groups.ts';
import { paragraph, warning } from '../../../text/document.ts';
import { countWithNoun } from '../../../text/words.ts';
import {
  hasIdleStatus,
  parityGroupResource,
  readDiskLocationsIn,
  requireIdleParityGroup,
} from './parity-group-resource.ts';

export const parityGroupDelete = defineResourceChangeCommand(parityGroupResource, 'delete', {
  summary: 'Delete a parity group, and free its disks',
  example: '3-3 --system 410395',
  roles: ['system'],
  risk: 'guarded',
  canActOn: hasIdleStatus,
  async plan(group, _values, scope) {
    await requireIdleParityGroup(group, scope);
    const locations = await readDiskLocationsIn(group, scope);
    return {
      write: parityGroupApi.remove(group),
      parts: [
        paragraph(`It frees ${countWithNoun(locations.length, 'disk')}: ${locations.join(', ')}`),
        warning('Whatever is on them will be lost.'),
      ],
      basis: { 'The list of its disks': locations.toSorted().join(', ') },
    };
  },
});
