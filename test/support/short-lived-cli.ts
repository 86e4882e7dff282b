import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { builtCli } from './build-setup.ts';

const RUNNER = fileURLToPath(new URL('run-with-code-cache.cjs', import.meta.url));

const FLAGS = [
  // A process that lives for seconds never earns back the time spent optimising it, or collecting in a small heap.
  '--no-opt',
  '--liftoff-only',
  '--min-semi-space-size=32',
  '--initial-old-space-size=200',
  // The bot would set this as it starts, and V8 refuses code that was compiled under other flags.
  '--heap-growing-percent=30',
];

async function bundleInto(folder: string) {
  const { build } = await import('esbuild');
  // It sits beside cli.js, from where the bot finds its manifests and the SQLite driver.
  const outfile = join(folder, `bundle-${process.pid}.cjs`);
  const { outputFiles } = await build({
    entryPoints: [await builtCli()],
    outfile,
    write: false,
    bundle: true,
    platform: 'node',
    external: ['@photostructure/sqlite'],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__fileUrl' },
    logLevel: 'error',
  });
  await writeFile(outfile, outputFiles[0].text.replace(/^#!.*/, ''));

  // With no settings, this start ends as soon as it has loaded the bot, and leaves that code compiled for the rest.
  const args = [...FLAGS, RUNNER, outfile];
  const cwd = await mkdtemp(join(tmpdir(), 'hidbot-'));
  await once(spawn(process.execPath, [...args, 'start'], { cwd, env: {}, stdio: 'ignore' }), 'exit');
  await rm(cwd, { recursive: true });
  return args;
}

let bundled: Promise<string[]> | undefined;

/** Node's arguments for `hidbot`. In a test run they start it in a third of the usual time. */
export async function shortLivedCli() {
  const folder = process.env.TEST_BUILD;
  if (!folder) return [await builtCli()];
  bundled ??= bundleInto(folder);
  return bundled;
}
