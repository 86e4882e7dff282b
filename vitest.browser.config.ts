import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The hook waits for the demo's tour.
  test: { include: ['test/browser/**/*.test.ts'], testTimeout: 60_000, hookTimeout: 120_000 },
});
