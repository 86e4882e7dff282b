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
import { createDamageWatch } from './damage-watch.ts';

/** The loops that keep to a timetable rather than to events. */
export function periodicTasks(services: CommandServices & LeasedPipelineServices): BackgroundLoop[] {
  const { store, clock, log, health, mappings } = services;
  const every = (pause: number, name: string, work: () => Promise<unknown>) =>
    new BackgroundLoop(
      clock,
      log,
      async () => {
        await work();
        return pause - (clock.now() % pause);
      },
      health.reporterFor(name),
    );
  return [
    every(MINUTE, 'posting capacity reports', () => postDueReports(services)),
    every(MINUTE, 'clearing its cache', () => dropExpiredCacheEntries(store.db, clock.now())),
    every(MINUTE, 'looking for damaged rows', createDamageWatch(services)),
    every(MINUTE, 'finding the volumes of locked names', () => moveLocksFromNamesToVolumes(services)),
    every(MINUTE, 'checking that deletes can be stopped', () => services.stops.probe()),
    every(15 * MINUTE, 'watching retired volumes', () => watchRetiredVolumes(services)),
    every(15 * MINUTE, 'reviewing locks', () => dropLocksOfDeletedVolumes(services)),
    // An outage of HID may come before anyone has typed a command.
    every(HOUR, 'reading role mappings', () => mappings.keepLastSeenCurrent()),
    every(6 * HOUR, 'dropping old records', () => dropOldRecords(store, clock.now())),
    every(6 * HOUR, 'thinning pool samples', () => thinOldSamples(store.db, clock.now())),
  ];
}
