import { thinOldSamples } from '../capacity/history.ts';
import { postDueReports } from '../capacity/scheduled-reports.ts';
import { dropLocksOfDeletedVolumes } from '../changes/guards/drop-locks-of-deleted-volumes.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { HOUR, MINUTE } from '../runtime/clock.ts';
import { BackgroundLoop } from '../runtime/loop.ts';
import { dropExpiredCacheEntries } from '../store/expiring-cache.ts';
import { dropOldRecords } from '../store/retention.ts';

/** The loops that keep to a timetable rather than to events. */
export function periodicTasks(services: CommandServices): BackgroundLoop[] {
  const { store, clock, log } = services;
  const every = (pause: number, work: () => Promise<void>) =>
    new BackgroundLoop(clock, log, async () => {
      await work();
      return pause - (clock.now() % pause);
    });
  return [
    every(MINUTE, () => postDueReports(services)),
    every(MINUTE, () => dropExpiredCacheEntries(store.db, clock.now())),
    every(15 * MINUTE, () => dropLocksOfDeletedVolumes(services)),
    every(6 * HOUR, () => dropOldRecords(store, clock.now())),
    every(6 * HOUR, () => thinOldSamples(store.db, clock.now())),
  ];
}
