export const TIME_ZONES = {
  'America/Los_Angeles': '(UTC-08:00) Los Angeles',
  'America/Chicago': '(UTC-06:00) Chicago',
  'America/New_York': '(UTC-05:00) New York',
  UTC: '(UTC) Coordinated Universal Time',
  'Europe/London': '(UTC) London',
  'Europe/Berlin': '(UTC+01:00) Berlin',
  'Asia/Kolkata': '(UTC+05:30) Kolkata',
  'Asia/Tokyo': '(UTC+09:00) Tokyo',
  'Australia/Sydney': '(UTC+10:00) Sydney',
};

export type ClockSettings = {
  /** How far the array's clock is ahead of HID's. */
  aheadMs: number;
  timeZone: string;
  ntp: { enabled: boolean; ntpServers: string[] };
};

export type NotificationSettings = {
  email: { from: string; mailServer: string; recipients: string[] };
  smtp: { enabled: boolean; username: string; password: string };
  snmp: { trapDestinations: { community: string; ipAddress: string }[] };
};

export type License = {
  product: string;
  installed: boolean;
  /** In bytes, or null for no limit. */
  permitted: number | null;
};

export type SystemSettings = {
  location: string;
  contact: string;
  clock: ClockSettings;
  notifications: NotificationSettings;
  licenses: License[];
};
