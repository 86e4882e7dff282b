import { JobRunner, type JobStep, jobOnSystem } from '../jobs/runner.ts';
import { createVolumeStep, deleteVolumeStep, updateVolumeStep } from '../jobs/volume-steps.ts';
import { GiB, type Job, type StorageEstate } from '../state/estate.ts';
import { requirePoolOfVolume } from '../state/volumes.ts';
import { SAMPLE_CREDENTIALS } from './security.ts';

const HOUR_MS = 3_600_000;
const STEP_MS = 14_000;

/** Runs a few jobs in the past on a copy of the estate, so their records read like any other and change nothing. */
export function sampleJobs(original: StorageEstate, now: number): Job[] {
  const estate = structuredClone(original);
  const [datastore] = estate.volumes;
  if (!datastore) return [];
  const pool = requirePoolOfVolume(estate, datastore);
  let count = 0;
  const runner = new JobRunner(
    estate,
    STEP_MS,
    () => `5eed${String(++count).padStart(4, '0')}-7c1d-4b6e-9a52-3f08d1c4e7b9`,
  );
  const run = (hoursAgo: number, action: string, steps: JobStep[]) => {
    runner.start(
      jobOnSystem(pool.systemId, action, steps),
      SAMPLE_CREDENTIALS.storage.username,
      now - hoursAgo * HOUR_MS,
    );
    runner.settle(now);
  };

  const staging = createVolumeStep(estate, 'migration_stage', 500 * GiB, () => pool);
  run(70, 'Create 1 volume', [staging]);
  const volume = staging.find();
  if (volume) {
    run(49, `Update volume ${volume.id}`, [updateVolumeStep(estate, volume, { size: 750 * GiB })]);
    run(26, `Delete volume ${volume.id}`, [deleteVolumeStep(estate, volume)]);
  }
  run(5, `Delete volume ${datastore.id}`, [deleteVolumeStep(estate, datastore)]);
  return estate.jobs;
}
