import { formatDistanceStrict } from 'date-fns/formatDistanceStrict';
import { DAY, HOUR, MINUTE, SECOND } from '../runtime/clock.ts';

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY };

/** Reads "30s", "15m", "4h" or "7d" as milliseconds. */
export function parseDuration(typed: string): number | undefined {
  const [, amount, unit = ''] = /^(\d{1,6})\s*([smhd])$/.exec(typed.trim().toLowerCase()) ?? [];
  const scale = UNITS[unit];
  return scale === undefined ? undefined : Number(amount) * scale;
}

export const formatDuration = (ms: number): string => formatDistanceStrict(Math.max(0, ms), 0);
