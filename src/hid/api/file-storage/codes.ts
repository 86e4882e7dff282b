/** HID's numeric codes, under the words by which people see and choose them. */
export type NumericCodesByWord = Record<string, number>;

export const DRIVE_STATUS_CODES = {
  'Not present': 0,
  Disconnected: 1,
  Offline: 2,
  Initializing: 3,
  Failed: 4,
  OK: 5,
  Formatting: 6,
  'Write protected': 7,
  Secondary: 8,
  Invalid: 9,
};

export const SHARE_SNAPSHOT_CODES = { denied: 0, hidden: 1, visible: 3 };
export const EXPORT_SNAPSHOT_CODES = { hidden: 0, visible: 1 };
export const OFFLINE_CACHING_CODES = { manual: 0, files: 4, programs: 8, off: 12 };
export const READ_CACHE_CODES = { off: 0, on: 1 };
export const REPLICATION_TRANSFER_CODES = { never: 0, 'when-online': 1, 'on-recovery': 2 };
export const HOME_DIRECTORY_CODES = {
  off: 0,
  'active-directory': 1,
  user: 2,
  'hidden-user': 3,
  'domain-and-user': 4,
  'unix-user': 5,
};

export const ACCOUNT_TYPE_CODES = {
  user: 6,
  group: 4,
  'well-known-group': 7,
  computer: 2,
  domain: 3,
  alias: 1,
  invalid: 5,
  'deleted-account': 8,
  unknown: 9,
};

/** A code that the guide does not list is shown as it came. */
export function wordForCode(codes: NumericCodesByWord, code: number | undefined): string | undefined {
  if (code === undefined) return undefined;
  return Object.keys(codes).find((word) => codes[word] === code) ?? `code ${code}`;
}
