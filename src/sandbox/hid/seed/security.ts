import { type Account, type Domain, type Mapping, ROLES, type Role } from '../state/estate.ts';

export const CREDENTIALS = {
  bot: { username: 'svc-slack', password: 'simulated-bot-password' },
  storage: { username: 'svc-storage', password: 'simulated-storage-password' },
  system: { username: 'svc-system', password: 'simulated-system-password' },
  security: { username: 'svc-security', password: 'simulated-security-password' },
} as const;

export const seedAccounts = (): Account[] => [
  { ...CREDENTIALS.bot, roles: [...ROLES], wrongPasswords: 0 },
  { ...CREDENTIALS.storage, roles: ['StorageAdministrator'], wrongPasswords: 0 },
  { ...CREDENTIALS.system, roles: ['SystemAdministrator'], wrongPasswords: 0 },
  { ...CREDENTIALS.security, roles: ['SecurityAdministrator'], wrongPasswords: 0 },
];

const DIRECTORY_ID = 2;

const GROUP_ROLES: Record<string, Role[]> = {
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
    name: 'corp.example.com',
    type: 'ACTIVE_DIRECTORY',
    username: 'svc-hid-bind',
    groups: Object.keys(GROUP_ROLES),
  },
];

export const seedMappings = (): Mapping[] =>
  Object.entries(GROUP_ROLES)
    .flatMap(([groupName, roles]) => roles.map((role) => ({ groupName, role })))
    .map((mapping, index) => ({ ...mapping, id: index + 1, domainId: DIRECTORY_ID }));
