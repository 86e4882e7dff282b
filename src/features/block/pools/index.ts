import { poolCreate } from './create.ts';
import { poolDelete } from './delete.ts';
import { poolExpand } from './expand.ts';
import { poolOptions } from './options.ts';
import { poolList, poolShow } from './pool-resource.ts';
import { poolSummary } from './summary.ts';
import { poolUpdate } from './update.ts';

export const POOL_COMMANDS = [
  poolList,
  poolShow,
  poolSummary,
  poolOptions,
  poolCreate,
  poolExpand,
  poolUpdate,
  poolDelete,
];
