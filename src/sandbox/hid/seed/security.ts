import { type Account, type Domain, type Mapping, ROLES, type Role } from '../state/estate.ts';
import type { Login } from '../state/network.ts';
import { PLANTED_SECRETS } from './planted-secrets.ts';

export const CREDENTIALS = {
  administrator: { username: 'sysadmin', password: 'simulated-sysadmin-password' },
  bot: { username: 'svc-slack', password: 'simulated-bot-password' },
  storage: { username: 'svc-storage', password: 'simulated-storage-password' },
  system: { username: 'svc-system', password: 'simulated-system-password' },
  security: { username: 'svc-security', password: 'simulated-security-password' },
  monitoring: { username: 'svc-monitoring', password: 'simulated-monitoring-password' },
} as const;

export const seedAccount = (id: number, login: Login, roles: readonly Role[]): Account => ({
  id,
  ...login,
  roles: [...roles],
  wrongPasswords: 0,
});

export const seedAccounts = (): Account[] => [
  seedAccount(1, CREDENTIALS.administrator, ROLES),
  seedAccount(2, CREDENTIALS.bot, ROLES),
  seedAccount(3, CREDENTIALS.storage, ['StorageAdministrator']),
  seedAccount(4, CREDENTIALS.system, ['SystemAdministrator']),
  seedAccount(5, CREDENTIALS.security, ['SecurityAdministrator']),
];

const DIRECTORY_ID = 2;

export const GROUP_ROLES: Record<string, Role[]> = {
  'san-ops': ['StorageAdministrator'],
  'san-platform': ['SystemAdministrator'],
  'san-security': ['SecurityAdministrator'],
  'Storage Leads@corp.example.com': ['StorageAdministrator', 'SystemAdministrator'],
  'app-team': [],
};

export const seedDomains = (): Domain[] => [
  { id: 1, name: 'LOCAL', type: 'LOCAL', username: '', groups: [] },
  {
    id: DIRECTORY_ID,
    name: PLANTED_SECRETS.corporateDirectory.address,
    type: 'ACTIVE_DIRECTORY',
    username: PLANTED_SECRETS.corporateDirectory.username,
    groups: Object.keys(GROUP_ROLES),
  },
];

export const seedMappings = (): Mapping[] =>
  Object.entries(GROUP_ROLES)
    .flatMap(([groupName, roles]) => roles.map((role) => ({ groupName, role })))
    .map((mapping, index) => ({ ...mapping, id: index + 1, domainId: DIRECTORY_ID }));
