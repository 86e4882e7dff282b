import {
  findPoolOfParityGroup,
  parityGroupResource,
  readDiskLocationsIn,
} from '../../command-kit/pools/parity-group-resource.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';
import { displayName } from '../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../inventory/kinds/storage.ts';
import { factList } from '../../text/document.ts';

export const parityGroupShow = defineShowCommand(parityGroupResource, {
  summary: 'Show a parity group, with its disks and its pool',
  openToRequesters: true,
  example: '1-1 --system 410395',
  async more(group, scope) {
    const [pool, locations] = await Promise.all([
      findPoolOfParityGroup(group, scope),
      readDiskLocationsIn(group, scope),
    ]);
    return [factList({ Pool: pool && displayName(POOL_KIND, pool), 'Disk locations': locations.join(', ') })];
  },
});
