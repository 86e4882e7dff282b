// Replaces the compiled `hidbot start` with a bundle of the bot's own modules, which loads far sooner than hundreds of
// files do. Libraries stay in node_modules, where a site can patch them, and every other file stays as tsc wrote it.
import { join } from 'node:path';
import { build } from 'esbuild';

const [folder = 'dist'] = process.argv.slice(2);

await build({
  entryPoints: [join(import.meta.dirname, 'src/app/start-command.ts')],
  outdir: join(folder, 'app'),
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // What the source imports on demand, such as the PostgreSQL driver, is still loaded on demand.
  splitting: true,
  chunkNames: 'bundled-[name]-[hash]',
  sourcemap: 'external',
  sourcesContent: false,
  logLevel: 'warning',
});
