import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 60_000, hookTimeout: 30_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      // Loading Bolt and the simulators afresh for each file would take a third of the run.
      {
        test: {
          ...shared,
          name: 'bot',
          include: ['test/**/*.test.ts'],
          exclude: ['test/hid/**', 'test/browser/**'],
          isolate: false,
        },
      },
      // nock patches the whole process.
      { test: { ...shared, name: 'hid', include: ['test/hid/**/*.test.ts'] } },
    ],
  },
});
