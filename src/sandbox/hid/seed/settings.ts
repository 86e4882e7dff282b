import { TiB } from '../state/estate.ts';
import type { SystemSettings } from '../state/settings.ts';
import { PLANTED_SECRETS } from './planted-secrets.ts';

export const factorySystemSettings = (): SystemSettings => ({
  location: '',
  contact: '',
  clock: { aheadMs: 0, timeZone: 'UTC', ntp: { enabled: false, ntpServers: [] } },
  notifications: {
    email: { from: '', mailServer: '', recipients: [] },
    smtp: { enabled: false, username: '', password: '' },
    snmp: { trapDestinations: [] },
  },
  licenses: [
    { product: 'Dynamic Provisioning', installed: true, permitted: null },
    { product: 'Dynamic Tiering', installed: true, permitted: 200 * TiB },
    { product: 'Thin Image', installed: true, permitted: null },
    { product: 'ShadowImage', installed: true, permitted: null },
    { product: 'Universal Replicator', installed: false, permitted: null },
    { product: 'TrueCopy', installed: false, permitted: null },
  ],
});

export const configuredSystemSettings = (location: string): SystemSettings => ({
  ...factorySystemSettings(),
  location,
  contact: 'storage-team@example.com',
  clock: { aheadMs: 0, timeZone: 'UTC', ntp: { enabled: true, ntpServers: ['ntp1.example.com', 'ntp2.example.com'] } },
  notifications: {
    email: {
      from: 'arrays@example.com',
      mailServer: 'mail.example.com',
      recipients: ['storage-team@example.com', 'noc@example.com'],
    },
    smtp: { enabled: true, username: 'array-mailer', password: PLANTED_SECRETS.smtpPassword },
    snmp: {
      trapDestinations: PLANTED_SECRETS.trapCommunities.map((community, index) => ({
        community,
        ipAddress: `203.0.113.${201 + index}`,
      })),
    },
  },
});
