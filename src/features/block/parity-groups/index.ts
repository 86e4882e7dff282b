import { parityGroupCreate } from './create.ts';
import { parityGroupDelete } from './delete.ts';
import { parityGroupInitialize } from './initialize.ts';
import { parityGroupOptions } from './options.ts';
import { parityGroupList, parityGroupShow } from './parity-group-resource.ts';

export const PARITY_GROUP_COMMANDS = [
  parityGroupList,
  parityGroupShow,
  parityGroupInitialize,
  parityGroupDelete,
  parityGroupOptions,
  parityGroupCreate,
];
