import { readAlerts, withPoolNames } from '../../alerts/read-from-hid.ts';
import type { StorageSystem } from '../../hid/api/systems.ts';
import { SYSTEM_KIND } from '../../inventory/kinds/storage.ts';
import type { CommandScope } from '../context.ts';

/** What is firing now, with a warning for everything that HID is silent about. */
export async function readFiringAlerts({ reader, finder }: CommandScope, system: StorageSystem | undefined) {
  const [reading, systems] = await Promise.all([
    readAlerts(reader, system?.id),
    system ? [system] : finder.all(SYSTEM_KIND),
  ]);
  for (const problem of reading.problems) reader.gaps.add(problem);
  const cutOff = systems.filter(({ accessible }) => !accessible);
  for (const { id } of cutOff) reader.gaps.add(`HID cannot reach ${id}, so its alerts are not known.`);
  return { firing: await withPoolNames(reader, reading.firing), complete: cutOff.length > 0 ? [] : reading.complete };
}
