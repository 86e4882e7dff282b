import type { TestProject } from 'vitest/node';
import { needsPostgres, startPostgres } from './postgres.ts';

declare module 'vitest' {
  interface ProvidedContext {
    postgres?: string;
  }
}

/** Starts one PostgreSQL for the run, if any of its files needs one. In watch mode, a later rerun may. */
export async function startPostgresIfNeeded(project: TestProject) {
  const { config, state } = project.vitest;
  if (!config.watch && !state.getPaths().some(needsPostgres)) return undefined;
  const server = await startPostgres();
  project.provide('postgres', server.url);
  return server.close;
}
