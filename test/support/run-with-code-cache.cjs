// `node run-with-code-cache.cjs bundle.cjs …` runs the bundle with the code that earlier runs compiled.
// Node does this by itself, with NODE_COMPILE_CACHE, only from release 22.

const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

process.argv.splice(1, 1);
const filename = process.argv[1];
const cache = `${filename}.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(`(function (require, __filename, __fileUrl) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData,
});

// A run that ends well has compiled nearly all that later ones need, so they do not save their code again.
const complete = `${cache}.complete`;
process.on('exit', (status) => {
  if (existsSync(complete)) return;
  writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
  renameSync(`${cache}.${process.pid}`, cache);
  if (status === 0) writeFileSync(complete, '');
});
script.runInThisContext()(createRequire(filename), filename, pathToFileURL(filename).href);
