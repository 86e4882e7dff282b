import type { World } from './world.ts';

export interface Example {
  /** What follows the command's name. It must work in a new world, once `setUp` has run. */
  args: string;
  roles: ('storage' | 'system' | 'security')[];
  /** An action runs at once, a change is confirmed, and a guarded change is also approved. */
  risk: 'action' | 'change' | 'guarded';
  /** Requesters may ask for it. */
  selfService?: true;
  /** `first` holds every role, and `security` is in HIDBOT_ADMINS. For an action, it runs again after each success. */
  setUp?(world: World): Promise<unknown>;
}

const done =
  (line: string) =>
  ({ request, first }: World) =>
    request(first, line);

/**
 * One row for each command that changes something. Who may run it is written out here, and not read from
 * its declaration, so that a wrong declaration fails a test.
 */
export const EXAMPLES: Record<string, Example> = {
  'volume create': { args: 'logs --size 10G --pool gold-1', roles: ['storage'], risk: 'change', selfService: true },
  'volume attach': { args: 'ora_old --to db-3', roles: ['storage'], risk: 'change', selfService: true },
  'volume expand': { args: 'ora_old --size 300G', roles: ['storage'], risk: 'change', selfService: true },
  'volume rename': { args: 'ora_old ora_retired', roles: ['storage'], risk: 'change' },
  'volume detach': { args: 'ora_redo1 --from db-1', roles: ['storage'], risk: 'guarded' },
  'volume delete': { args: 'ora_old', roles: ['storage'], risk: 'guarded' },
  'volume lock': { args: 'ora_old', roles: ['storage'], risk: 'change' },
  'volume unlock': { args: 'ora_old', roles: ['storage'], risk: 'guarded', setUp: done('/hid volume lock ora_old') },

  'server create': {
    args: 'db-4 --ip 192.0.2.14 --os linux --wwpns 10000090FA000401,10000090FA000402',
    roles: ['system'],
    risk: 'change',
  },

  'freeze on': { args: '--until 2d --reason audit', roles: ['storage', 'system'], risk: 'change' },
  'freeze off': {
    args: '',
    roles: ['storage', 'system'],
    risk: 'change',
    setUp: done('/hid freeze on --until 2d --reason audit'),
  },

  'alert subscribe': { args: '--level critical', roles: ['storage', 'system', 'security'], risk: 'action' },
  'alert unsubscribe': {
    args: '',
    roles: ['storage', 'system', 'security'],
    risk: 'action',
    setUp: ({ type, first }) => type(first, '/hid alert subscribe --level critical'),
  },

  'access link': { args: '@unlinked san-ops', roles: ['security'], risk: 'guarded' },
  'access unlink': {
    args: '@unlinked',
    roles: ['security'],
    risk: 'action',
    setUp: ({ type, security }) => type(security, '/hid access link @unlinked --requester'),
  },
};
