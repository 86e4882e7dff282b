import { SessionTokenStore } from './api/sessions.ts';
import type { Dialect } from './dialects/dialect.ts';
import { JobRunner } from './jobs/runner.ts';
import { sampleEstate } from './seed/estate.ts';
import { updatePoolAlerts } from './state/alerts.ts';
import type { StorageEstate } from './state/estate.ts';

/** Everything one simulated HID remembers. */
export type SimulatorState = {
  estate: StorageEstate;
  tokens: SessionTokenStore;
  jobs: JobRunner;
  dialect: Dialect;
  omittedVolumeFields: Set<string>;
  /**
   * Brings jobs and alerts up to the present, and returns that time. If the alerts are not needed, the pools are looked
   * at only when a job has changed something.
   */
  settle: (options?: { needsAlerts: boolean }) => number;
};

export function createSimulatorState(clock: () => number, stepMs: number, dialect: Dialect): SimulatorState {
  const estate = sampleEstate(clock());
  dialect.extendSeed?.(estate);
  const jobs = new JobRunner(estate, stepMs);
  const settle = ({ needsAlerts } = { needsAlerts: true }) => {
    const now = clock();
    if (jobs.settle(now) || needsAlerts) updatePoolAlerts(estate, now);
    return now;
  };
  return { estate, tokens: new SessionTokenStore(), jobs, dialect, omittedVolumeFields: new Set(), settle };
}
