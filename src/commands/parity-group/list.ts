import { parityGroupResource } from '../../command-kit/pools/parity-group-resource.ts';
import { defineListCommand } from '../../command-kit/resources/reads.ts';

export const parityGroupList = defineListCommand(parityGroupResource, {
  summary: 'List parity groups',
  openToRequesters: true,
  empty: 'Pools are made of parity groups, and those of free disks. See what the disks can make.',
  next: [{ label: 'Options', line: 'parity-group options' }],
});
