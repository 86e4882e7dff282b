import type { Fabric, ReachableDevices, SnmpManager } from '../state/network.ts';
import { PLANTED_SECRETS } from './planted-secrets.ts';
import { SAMPLE_ROLES_BY_GROUP } from './security.ts';

const switchAt = (address: string) => ({
  address,
  username: PLANTED_SECRETS.switch.username,
  password: PLANTED_SECRETS.switch.password,
});

export const sampleFabrics = (): Fabric[] => [
  { ...switchAt('198.51.100.21'), name: 'fabric-a', principalWwn: '100000051E0A0021' },
  { ...switchAt('198.51.100.22'), name: 'fabric-b', principalWwn: '100000051E0A0022' },
];

export const sampleSnmpManagers = (): SnmpManager[] => [
  {
    name: 'noc',
    address: '203.0.113.162',
    community: PLANTED_SECRETS.snmpCommunity,
    user: { ...PLANTED_SECRETS.snmpUser, authProtocol: 'SHA', privacyProtocol: 'AES_128' },
    port: 162,
  },
];

export const sampleNetwork = (): ReachableDevices => ({
  switches: [...sampleFabrics(), PLANTED_SECRETS.switch].map(({ address }) => switchAt(address)),
  directories: [
    { ...PLANTED_SECRETS.corporateDirectory, groups: Object.keys(SAMPLE_ROLES_BY_GROUP) },
    { ...PLANTED_SECRETS.directory, groups: ['lab-admins', 'lab-users'] },
  ],
});
