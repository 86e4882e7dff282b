import type { TestProject } from 'vitest/node';
import { buildForThisRun } from './build-setup.ts';
import { startPostgresIfNeeded } from './postgres-setup.ts';
import { useTemporaryFolderOfThisRun } from './temporary-setup.ts';

/** Prepares a run, and gives what ends it. */
export default async function setup(project: TestProject) {
  await useTemporaryFolderOfThisRun();
  const [stopPostgres] = await Promise.all([startPostgresIfNeeded(project), buildForThisRun()]);
  return stopPostgres;
}
