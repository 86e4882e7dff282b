import { thinOldSamples } from '../capacity/history.ts';
import { postDueReports } from '../capacity/scheduled-reports.ts';
import { dropLocksOfDeletedVolumes, moveLocksFromNamesToVolumes } from '../changes/guards/review-locks.ts';
import type { LeasedPipelineServices } from '../changes/pipeline-services.ts';
import { watchRetiredVolumes } from '../changes/recycle-bin/watch.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { HOUR, MINUTE } from '../runtime/clock.ts';
import { BackgroundLoop } from '../runtime/loop.ts';
import { dropExpiredCacheEntries } from '../store/expiring-cache.ts';
import { dropOldRecords } from '../store/retention.ts';

/** The loops that keep to a timetable rather than to events. */
export function periodicTasks(services: CommandServices & LeasedPipelineServices): BackgroundLoop[] {
  const { store, clock, log } = services;
  const every = (pause: number, work: () => Promise<void>) =>
    new BackgroundLoop(clock, log, async () => {
      await work();
      return pause - (clock.now() % pause);
    });
  return [
    every(MINUTE, () => postDueReports(services)),
    every(MINUTE, () => dropExpiredCacheEntries(store.db, clock.now())),
    every(MINUTE, () => moveLocksFromNamesToVolumes(services)),
    every(MINUTE, () => services.stops.probe()),
    every(15 * MINUTE, () => watchRetiredVolumes(services)),
    every(15 * MINUTE, () => dropLocksOfDeletedVolumes(services)),
    every(6 * HOUR, () => dropOldRecords(store, clock.now())),
    every(6 * HOUR, () => thinOldSamples(store.db, clock.now())),
  ];
}
