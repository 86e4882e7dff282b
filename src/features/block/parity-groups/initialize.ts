import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { parityGroupApi } from '../../../hid/api/parity-groups.ts';
import { warning } from '../../../text/document.ts';
import { hasIdleStatus, parityGroupResource, requireIdleParityGroup } from './parity-group-resource.ts';

export const parityGroupInitialize = defineResourceChangeCommand(parityGroupResource, 'initialize', {
  summary: 'Format a parity group, so that a pool can use it',
  example: '3-3 --system 410395',
  roles: ['system'],
  risk: 'guarded',
  canActOn: hasIdleStatus,
  async plan(group, _values, scope) {
    await requireIdleParityGroup(group, scope);
    return {
      write: parityGroupApi.initialize(group),
      parts: [warning('Its blocked pool volumes will be formatted, and whatever is on them lost.')],
    };
  },
});
