import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['test/upgrade/write-first-release.ts'], testTimeout: 300_000 } });
