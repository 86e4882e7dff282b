import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 60_000, hookTimeout: 30_000 };

const ON_BOTH_ENGINES =
  'changes/approvals,changes/at-most-once,changes/locks-and-freezes,commands/change-list,slack/faults,alerts/life-cycle';

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: 'test/support/build-setup.ts',
    projects: [
      // Loading Bolt and the simulators afresh for each file would take a third of the run.
      {
        test: {
          ...shared,
          name: 'bot',
          include: ['test/**/*.test.ts'],
          exclude: ['test/hid/**', 'test/postgres/**', 'test/browser/**'],
          isolate: false,
        },
      },
      {
        test: {
          ...shared,
          name: 'postgres',
          include: [
            'test/postgres/*.test.ts',
            'test/store/engines.test.ts',
            'test/upgrade/site-in-use.test.ts',
            `test/e2e/{${ON_BOTH_ENGINES}}.test.ts`,
          ],
          globalSetup: 'test/support/postgres-setup.ts',
          isolate: false,
        },
      },
      // nock patches the whole process.
      { test: { ...shared, name: 'hid', include: ['test/hid/**/*.test.ts'] } },
    ],
  },
});
