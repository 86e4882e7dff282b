import type { HidSimulator } from '../hid/simulator.ts';
import { percentUsed, poolUsage } from '../hid/state/capacity.ts';
import type { SimulatedFault } from '../web/demo-setup.ts';

const SYSTEM = '410395';
const POOL = 'silver-1';

export const simulatedFaultsOf = (hid: HidSimulator): SimulatedFault[] => [
  {
    breakLabel: 'Fail a disk',
    mendLabel: 'Replace the disk',
    cause() {
      hid.failPart(SYSTEM, 'disk');
      return () => hid.repairParts(SYSTEM, 'disk');
    },
  },
  {
    breakLabel: 'Fill a pool',
    mendLabel: 'Free the space',
    cause() {
      const pool = hid.estate.pools.find(({ label }) => label === POOL);
      if (!pool) throw new Error(`The pool ${POOL} has been renamed or deleted.`);
      const before = percentUsed(poolUsage(hid.estate, pool));
      hid.fillPool(POOL, 85);
      return () => hid.fillPool(pool.label, before);
    },
  },
  {
    breakLabel: 'Take HID down',
    mendLabel: 'Bring HID back',
    cause: () => hid.inject({ fault: { status: 503 }, times: Infinity }),
  },
];
