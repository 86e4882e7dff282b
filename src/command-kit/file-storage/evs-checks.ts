import type { Evs } from '../../hid/api/file/evs.ts';
import { EVS } from '../../inventory/kinds/file-storage.ts';
import { nameToType, refusalWithRemedy } from './wording.ts';

export function requireEvsEnabled(evs: Evs): void {
  if (evs.enabled === false)
    throw refusalWithRemedy(`EVS ${evs.name} is disabled.`, 'Enable it', `evs enable ${nameToType(EVS, evs)}`);
}
