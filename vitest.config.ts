import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 120_000,
    hookTimeout: 30_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: '100%',
    // Loading Bolt and the simulators afresh for each file would take longer than most files' tests.
    isolate: false,
  },
});
