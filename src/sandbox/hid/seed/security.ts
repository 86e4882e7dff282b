import { type AccountDomain, type LocalAccount, ROLES, type Role, type RoleMapping } from '../state/estate.ts';
import type { UsernameAndPassword } from '../state/network.ts';
import { PLANTED_SECRETS } from './planted-secrets.ts';

export const SAMPLE_CREDENTIALS = {
  administrator: { username: 'sysadmin', password: 'simulated-sysadmin-password' },
  bot: { username: 'svc-slack', password: 'simulated-bot-password' },
  storage: { username: 'svc-storage', password: 'simulated-storage-password' },
  system: { username: 'svc-system', password: 'simulated-system-password' },
  security: { username: 'svc-security', password: 'simulated-security-password' },
  monitoring: { username: 'svc-monitoring', password: 'simulated-monitoring-password' },
} as const;

export const sampleAccount = (id: number, login: UsernameAndPassword, roles: readonly Role[]): LocalAccount => ({
  id,
  ...login,
  roles: [...roles],
  wrongPasswords: 0,
});

export const sampleAccounts = (): LocalAccount[] => [
  sampleAccount(1, SAMPLE_CREDENTIALS.administrator, ROLES),
  sampleAccount(2, SAMPLE_CREDENTIALS.bot, ROLES),
  sampleAccount(3, SAMPLE_CREDENTIALS.storage, ['StorageAdministrator']),
  sampleAccount(4, SAMPLE_CREDENTIALS.system, ['SystemAdministrator']),
  sampleAccount(5, SAMPLE_CREDENTIALS.security, ['SecurityAdministrator']),
];

const DIRECTORY_ID = 2;

export const SAMPLE_ROLES_BY_GROUP: Record<string, Role[]> = {
  'san-ops': ['StorageAdministrator'],
  'san-platform': ['SystemAdministrator'],
  'san-security': ['SecurityAdministrator'],
  'Storage Leads@corp.example.com': ['StorageAdministrator', 'SystemAdministrator'],
  'app-team': [],
};

export const sampleDomains = (): AccountDomain[] => [
  { id: 1, name: 'LOCAL', type: 'LOCAL', username: '', groups: [] },
  {
    id: DIRECTORY_ID,
    name: PLANTED_SECRETS.corporateDirectory.address,
    type: 'ACTIVE_DIRECTORY',
    username: PLANTED_SECRETS.corporateDirectory.username,
    groups: Object.keys(SAMPLE_ROLES_BY_GROUP),
  },
];

export const sampleMappings = (): RoleMapping[] =>
  Object.entries(SAMPLE_ROLES_BY_GROUP)
    .flatMap(([groupName, roles]) => roles.map((role) => ({ groupName, role })))
    .map((mapping, index) => ({ ...mapping, id: index + 1, domainId: DIRECTORY_ID }));
