import { poolResource } from '../../command-kit/pools/pool-resource.ts';
import { showCommand } from '../../command-kit/resources/reads.ts';

export const poolShow = showCommand(poolResource, { summary: 'Show a pool', example: 'gold-1' });
