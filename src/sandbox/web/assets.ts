import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
};

/** Every file that the page may ask for, by path, and the policy that lets it load nothing else. */
export function loadAssets() {
  const { resolve } = createRequire(import.meta.url);
  const folder = fileURLToPath(new URL('page', import.meta.url));
  const paths = {
    ...Object.fromEntries(readdirSync(folder).map((name) => [`/${name}`, join(folder, name)])),
    '/': join(folder, 'index.html'),
    '/lib/preact.js': resolve('preact'),
    '/lib/hooks.js': resolve('preact/hooks'),
    '/lib/htm.js': join(dirname(resolve('htm')), 'htm.mjs'),
  };
  const files = new Map<string, { type: string; body: string }>();
  for (const [url, path] of Object.entries(paths)) {
    const type = TYPES[extname(path)];
    if (type) files.set(url, { type: `${type}; charset=utf-8`, body: readFileSync(path, 'utf8') });
  }

  // An import map has to be inline. Browsers hash it with Unix line ends, whatever the checkout has.
  const [, importMap = ''] = /<script type="importmap">(.*?)<\/script>/s.exec(files.get('/')?.body ?? '') ?? [];
  const hash = createHash('sha256').update(importMap.replaceAll('\r\n', '\n')).digest('base64');
  const policy = `default-src 'self'; img-src data:; script-src 'self' 'sha256-${hash}'; base-uri 'none'; frame-ancestors 'none'`;
  return { files, policy };
}
