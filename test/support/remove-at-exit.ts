import { rmSync } from 'node:fs';

/** Removes the folder when the process ends. After Ctrl-C, Vitest exits without running any teardown. */
export function removeAtExit(folder: string) {
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
}
