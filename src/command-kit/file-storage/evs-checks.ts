import type { Evs } from '../../hid/api/file-storage/evs.ts';
import { EVS_KIND } from '../../inventory/kinds/file-storage.ts';
import { refusalWithRemedy, typeableNameOf } from './wording.ts';

export function requireEvsEnabled(evs: Evs): void {
  if (evs.enabled === false)
    throw refusalWithRemedy(`EVS ${evs.name} is disabled.`, 'Enable it', `evs enable ${typeableNameOf(EVS_KIND, evs)}`);
}
