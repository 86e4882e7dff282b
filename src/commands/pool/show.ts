import { poolResource } from '../../command-kit/pools/pool-resource.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';

export const poolShow = defineShowCommand(poolResource, { summary: 'Show a pool', example: 'gold-1' });
