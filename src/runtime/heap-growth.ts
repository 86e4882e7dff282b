import { setFlagsFromString } from 'node:v8';

/**
 * On a machine with memory to spare, V8 lets the heap reach four times its live size before it collects.
 * Each long list that is read again leaves its old copy there, so a large site would seem to need gigabytes.
 */
export function limitHeapGrowth(): void {
  const chosenAlready = process.execArgv.some((flag) => /^--heap[-_]growing[-_]percent/.test(flag));
  if (!chosenAlready) setFlagsFromString('--heap-growing-percent=30');
}
