import {
  diskLocationsIn,
  findPoolOfParityGroup,
  parityGroupResource,
} from '../../command-kit/pools/parity-group-resource.ts';
import { showCommand } from '../../command-kit/resources/reads.ts';
import { displayName } from '../../inventory/kinds/kind.ts';
import { POOL } from '../../inventory/kinds/storage.ts';
import { facts } from '../../text/document.ts';

export const parityGroupShow = showCommand(parityGroupResource, {
  summary: 'Show a parity group, with its disks and its pool',
  example: '1-1 --system 410395',
  async more(group, scope) {
    const [pool, locations] = await Promise.all([findPoolOfParityGroup(group, scope), diskLocationsIn(group, scope)]);
    return [facts({ Pool: pool && displayName(POOL, pool), 'Disk locations': locations.join(', ') })];
  },
});
