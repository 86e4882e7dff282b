import { defineConfig } from 'vitest/config';
import { importFromBuild } from './test/support/build-setup.ts';
import { LongestFirst } from './test/support/sequencer.ts';

/** Each must exist in every supported Node, which refuses to start with a flag that it does not know. */
const V8_FLAGS = [
  // A worker drops a whole bot several times a second, and can spare the memory to collect seldom.
  '--heap-growing-percent=300',
  '--min-semi-space-size=64',
  '--max-semi-space-size=64',
  // Both cores are busy, so what V8 does on other threads is taken from the other worker.
  '--single-threaded-gc',
  '--no-concurrent-recompilation',
  // Thousands of functions are warm and none is hot, so cheap compiling pays better than thorough optimising.
  '--always-sparkplug',
  '--no-lazy-feedback-allocation',
  '--no-flush-bytecode',
  '--no-turbo-escape',
  '--no-turbo-loop-peeling',
  '--max-inlined-bytecode-size-cumulative=300',
  '--max-valid-polymorphic-map-count=12',
  '--use-largepages=silent',
];

export default defineConfig({
  plugins: [importFromBuild()],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    globalSetup: 'test/support/global-setup.ts',
    sequence: { sequencer: LongestFirst },
    testTimeout: 60_000,
    hookTimeout: 30_000,
    maxWorkers: 2,
    // Loading Bolt and the simulators afresh for each file would take longer than most files' tests.
    isolate: false,
    server: { deps: { external: [/\/\.test-build-\d+\//] } },
    execArgv: V8_FLAGS,
  },
});
