import { parityGroupResource } from '../../command-kit/pools/parity-group-resource.ts';
import { listCommand } from '../../command-kit/resources/reads.ts';

export const parityGroupList = listCommand(parityGroupResource, {
  summary: 'List parity groups',
  empty: 'Pools are made of parity groups, and those of free disks. See what the disks can make.',
  next: [{ label: 'Options', line: 'parity-group options' }],
});
