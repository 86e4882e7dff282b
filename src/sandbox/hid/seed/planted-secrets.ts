/** Made-up secrets, each distinct enough to search for in whatever a client shows, logs or stores. */
export const PLANTED_SECRETS = {
  smtpPassword: 'smtp-planted-7Qx',
  trapCommunities: ['trap-planted-a1', 'trap-planted-b2'],
  snmpCommunity: 'snmp-planted-5Rt',
  snmpUser: {
    username: 'noc-traps',
    authPassword: 'snmp-auth-planted-2Jc',
    privacyPassword: 'snmp-privacy-planted-4Nb',
  },
  licenseKey: 'license-planted-6Hv',
  /** Waits to be added. The other arrays take the same user and password. */
  array: { id: '420118', address: '192.0.2.50', username: 'maintenance', password: 'array-planted-9Zk' },
  /** Waits to be added. The other switches take the same user and password. */
  switch: { address: '198.51.100.23', username: 'admin', password: 'switch-planted-3Lm', wwn: '100000051E0A0023' },
  /** Waits to be added. */
  directory: { address: 'lab.example.com', username: 'bind', password: 'domain-planted-8Wd' },
  corporateDirectory: { address: 'corp.example.com', username: 'svc-hid-bind', password: 'domain-planted-8Wd' },
} as const;
