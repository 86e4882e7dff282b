import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { builtCli } from './build-setup.ts';

const RUNNER = fileURLToPath(new URL('run-with-code-cache.cjs', import.meta.url));

/** A process that lives for seconds never earns back the time spent optimising it, or collecting in a small heap. */
const SHORT_LIVED_FLAGS = ['--no-opt', '--liftoff-only', '--min-semi-space-size=32', '--initial-old-space-size=200'];

const BUNDLE_FLAGS = [
  ...SHORT_LIVED_FLAGS,
  // The bot would set this as it starts, and V8 refuses code that was compiled under other flags.
  '--heap-growing-percent=30',
];

async function bundleInto(folder: string) {
  // It sits beside cli.js, from where the bot finds its manifests and the SQLite driver.
  const outfile = join(folder, 'bundle.cjs');
  const args = [...BUNDLE_FLAGS, RUNNER, outfile];
  if (existsSync(outfile)) return args;

  const { build } = await import('esbuild');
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
  // The other worker may be making the same bundle, and must never see half of one.
  await writeFile(`${outfile}.${process.pid}`, outputFiles[0].text.replace(/^#!.*/, ''));
  await rename(`${outfile}.${process.pid}`, outfile);

  // With no settings, this start ends as soon as it has loaded the bot, and leaves that code compiled for the rest.
  const cwd = await mkdtemp(join(tmpdir(), 'hidbot-'));
  await once(spawn(process.execPath, [...args, 'start'], { cwd, env: {}, stdio: 'ignore' }), 'exit');
  await rm(cwd, { recursive: true });
  return args;
}

/** Node's arguments for `hidbot` with each of its modules loaded from its own file. */
export const unbundledCli = async () => [...SHORT_LIVED_FLAGS, await builtCli()];

let bundled: Promise<string[]> | undefined;

/** Node's arguments for `hidbot`. In a test run they start it in a third of the usual time. */
export async function shortLivedCli() {
  const folder = process.env.TEST_BUILD;
  if (!folder) return [await builtCli()];
  bundled ??= bundleInto(folder);
  return bundled;
}
