import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['test/upgrade/write-*-release.ts'], testTimeout: 300_000 } });
