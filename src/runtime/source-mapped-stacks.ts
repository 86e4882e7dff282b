import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';

const sourceMaps = new Map<string, SourceMap | undefined>();

function sourceMapOf(fileUrl: string): SourceMap | undefined {
  if (!sourceMaps.has(fileUrl)) {
    try {
      sourceMaps.set(fileUrl, new SourceMap(JSON.parse(readFileSync(new URL(`${fileUrl}.map`), 'utf8'))));
    } catch {
      sourceMaps.set(fileUrl, undefined);
    }
  }
  return sourceMaps.get(fileUrl);
}

/**
 * A stack trace with each position in the bundle replaced by its place in the source, as in src/hid/client.ts:88:13.
 * Node's own --enable-source-maps would read the maps at every start. This reads them at the first error.
 */
export const stackWithSourcePositions = (stack: string): string =>
  stack.replace(
    /^( +at .*?)(file:\/\/\S+\/app\/(?:start-command|bundled-[\w-]+)\.js):(\d+):(\d+)/gm,
    (frame, before, fileUrl, line, column) => {
      const entry = sourceMapOf(fileUrl)?.findEntry(line - 1, column - 1);
      if (!entry || !('originalSource' in entry)) return frame;
      return `${before}${entry.originalSource.replace(/^.*\/(?=src\/)/, '')}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
    },
  );
