import { Refusal } from './refusal.ts';
import { quoteAndTruncate, truncate } from './words.ts';

export const MiB = 2 ** 20;
export const GiB = 2 ** 30;
export const TiB = 2 ** 40;

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];
const PREFIXES = 'kmgtp';

export const isSizeUnit = (word: string): boolean => /^([kmgtp]i?b?|gigs?|(mega|giga|tera)bytes?)$/i.test(word);

/** Whether a word is a size with its unit, or an amount or a percentage to add. */
export const looksLikeSize = (word: string): boolean =>
  /^\+\d[\d.]*%$/.test(word) || isSizeUnit(/^\+?\d[\d.,]*([a-z]+)$/i.exec(word)?.[1] ?? '');

export const roundUpToMebibyte = (bytes: number): number => Math.ceil(bytes / MiB) * MiB;

export function formatSize(bytes: number): string {
  let power = 0;
  while (power < UNITS.length - 1 && Math.abs(bytes) / 1024 ** power >= 1023.995) power++;
  return `${Number((bytes / 1024 ** power).toFixed(2))} ${UNITS[power]}`;
}

export function formatPercent(percent: number): string {
  // Rounding down keeps 79.6% from reading as a threshold of 80% already reached.
  return `${Math.floor(percent + 1e-9)}%`;
}

/** Reads "500GiB", "2 tb" or "2,5T" as bytes. Units are binary, as in HID, and fractions round up to a whole MiB. */
export function parseSize(typed: string): number {
  const [, figure, unit = ''] = /^([\d.,]*\d)\s*([a-z]*)$/i.exec(typed.trim()) ?? [];
  if (figure === undefined)
    throw new Refusal(`${quoteAndTruncate(typed)} is not a size. Write it like 500GiB or 2TiB.`);
  const short = truncate(figure, 20);
  if (unit === '') throw new Refusal(`${quoteAndTruncate(typed)} needs a unit, as in ${short}GiB or ${short}TiB.`);
  if (!isSizeUnit(unit)) throw new Refusal(`${quoteAndTruncate(unit)} is not a unit of size. Use MiB, GiB or TiB.`);

  const power = PREFIXES.indexOf(unit.charAt(0).toLowerCase()) + 1;
  if (/^[1-9]\d{0,2},\d{3}$/.test(figure)) {
    const readings = [figure.replace(',', ''), figure.replace(',', '.')].map((n) => `${Number(n)} ${UNITS[power]}`);
    throw new Refusal(`${quoteAndTruncate(typed)} could mean ${readings.join(' or ')}. Write the one you mean.`);
  }
  const amount = Number(withDecimalPoint(figure));
  if (Number.isNaN(amount)) throw new Refusal(`${quoteAndTruncate(figure)} is not a number.`);
  const bytes = roundUpToMebibyte(amount * 1024 ** power);
  if (!Number.isSafeInteger(bytes))
    throw new Refusal(`${quoteAndTruncate(typed)} is too large. Check the figure and its unit.`);
  return bytes;
}

function withDecimalPoint(figure: string): string {
  if (/^\d{1,3}(,\d{3})+\.\d+$|^\d{1,3}(,\d{3}){2,}$/.test(figure)) return figure.replaceAll(',', '');
  if (/^\d{1,3}(\.\d{3})+,\d+$/.test(figure)) return figure.replaceAll('.', '').replace(',', '.');
  return figure.replace(',', '.');
}
