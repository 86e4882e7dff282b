import { HOUR, MINUTE } from './basics/clock.ts';
import { Loop } from './basics/loop.ts';
import { thinOut } from './capacity/history.ts';
import { postDueReports } from './capacity/reports.ts';
import { reviewLocks } from './changes/lock-upkeep.ts';
import type { Services } from './commands/context.ts';
import { dropExpired } from './store/expiring.ts';
import { dropOld } from './store/retention.ts';

/** The loops that keep to a timetable rather than to events. */
export function housekeeping(services: Services): Loop[] {
  const { store, clock, log } = services;
  const every = (pause: number, work: () => Promise<void>) =>
    new Loop(clock, log, async () => {
      await work();
      return pause - (clock.now() % pause);
    });
  return [
    every(MINUTE, () => postDueReports(services)),
    every(MINUTE, () => dropExpired(store.db, clock.now())),
    every(15 * MINUTE, () => reviewLocks(services)),
    every(6 * HOUR, () => store.quietly((tx) => dropOld(tx, clock.now()))),
    every(6 * HOUR, () => thinOut(store.db, clock.now())),
  ];
}
