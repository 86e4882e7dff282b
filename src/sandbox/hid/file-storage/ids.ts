import { createHash } from 'node:crypto';

type Counter = { serial: number };

/** Looks random, yet is the same in every run. */
function nextHex(counter: Counter): string {
  counter.serial += 1;
  return createHash('sha256').update(String(counter.serial)).digest('hex');
}

/** Always odd, so a client that rounds it to a double is sure to get it wrong. */
export const newFilePoolId = (counter: Counter): string =>
  String((10n ** 18n + BigInt(`0x${nextHex(counter).slice(0, 15)}`) * 7n) | 1n);

export const newFileSystemId = (counter: Counter): string =>
  nextHex(counter).slice(0, 16).toUpperCase().padEnd(32, '0');

export const newUuid = (counter: Counter): string =>
  nextHex(counter).replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-1$3-9$4-$5');
