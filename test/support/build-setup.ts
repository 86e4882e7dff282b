import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vitest/config';
import { removeAtExit } from './remove-at-exit.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SOURCE = join(ROOT, 'src');

const builtPath = (folder: string, source: string) => folder + source.slice(SOURCE.length).replace(/\.ts$/, '.js');

/** Strips each file of its types and no more, as tsc does in twenty times as long. */
async function build(folder: string) {
  const esbuild = await import('esbuild');
  const { outputFiles } = await esbuild.build({
    entryPoints: [join(SOURCE, '**/*.ts')],
    outdir: folder,
    write: false,
    target: 'es2023',
    sourcemap: 'linked',
    sourcesContent: false,
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replace(/((?:from |import[ (])"\.[^"]*)\.ts"/g, '$1.js"'));
  }
}

/** Builds the bot for this run. It sits beside dist, from where the bot finds its dependencies and manifests. */
export async function buildForThisRun() {
  const folder = join(ROOT, `.test-build-${process.pid}`);
  process.env.TEST_BUILD = folder;
  removeAtExit(folder);
  await build(folder);
}

/**
 * Points the tests' imports of src at this run's build, which Node then loads itself. Through Vitest, each worker
 * would fetch the modules one by one, and each use of an import would be a call to a getter.
 */
export function importFromBuild(): Plugin {
  let watching = false;
  return {
    name: 'import-from-build',
    enforce: 'pre',
    configureVitest({ vitest }) {
      // Vitest reruns a test only for changes to modules that it has loaded.
      watching = vitest.config.watch;
    },
    resolveId(path, importer) {
      const folder = process.env.TEST_BUILD;
      if (watching || !folder || !importer || !/^[./].*\.ts$/.test(path)) return undefined;
      const source = resolve(dirname(importer), path);
      return source.startsWith(SOURCE + sep) ? builtPath(folder, source) : undefined;
    },
  };
}

/** The bot as JavaScript: this test run's build, and outside a test run what `npm run build` made. */
export async function builtCli() {
  return join(process.env.TEST_BUILD ?? join(ROOT, 'dist'), 'cli.js');
}
