import { poolResource } from '../../command-kit/pools/pool-resource.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';

export const poolShow = defineShowCommand(poolResource, {
  summary: 'Show a pool',
  openToRequesters: true,
  example: 'gold-1',
});
