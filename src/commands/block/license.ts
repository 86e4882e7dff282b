import { table } from '../../basics/document.ts';
import { formatSize } from '../../basics/sizes.ts';
import { count } from '../../basics/words.ts';
import { licenseApi } from '../../hid/api/settings.ts';
import { systemApi } from '../../hid/api/systems.ts';
import { LICENSE } from '../../inventory/block-kinds.ts';
import { SYSTEM } from '../../inventory/kinds.ts';
import { alsoCalled } from '../fields/field.ts';
import { several } from '../fields/plain.ts';
import { secretName } from '../fields/secret.ts';
import { sizeColumn } from '../listing.ts';
import { actOn } from '../resources/changes.ts';
import { listCommand } from '../resources/reads.ts';
import { aspect, collection } from '../resources/resource.ts';

const licenses = collection('license', LICENSE, {
  columns: {
    Product: (license) => license.product,
    System: (license) => license.systemId,
    Installed: (license) => (license.installed ? 'yes' : 'no'),
    Permitted: {
      value: (license) => (license.installed ? license.permitted : undefined),
      show: (bytes) => (bytes === Infinity ? 'unlimited' : formatSize(bytes)),
    },
    Used: sizeColumn((license) => license.used),
  },
  facts: () => ({}),
  identity: () => ({}),
});

const licensing = aspect(
  'license',
  { noun: 'licences', of: SYSTEM, read: systemApi.get },
  { facts: (system) => ({ Serial: system.id, Model: system.model }), identity: () => ({}), checkWith: 'list' },
);

export const LICENSE_COMMANDS = [
  listCommand(licenses, {
    summary: 'List software licences, and the capacity that each permits',
    empty: 'Put a licence key in a file in HIDBOT_SECRETS_DIR, then install it.',
    next: [{ label: 'Install', line: 'license install' }],
  }),

  actOn(licensing, 'install', {
    summary: 'Install licence keys on a system',
    example: '410395 --keys secret:tiering-key',
    roles: ['storage', 'system'],
    risk: 'guarded',
    jobVerb: 'install|updat',
    fields: { keys: alsoCalled(several(secretName({ label: 'Licence keys' }), 32), 'key') },
    plan: (system, { keys }) => ({
      title: `Install ${count(keys.length, 'licence key')} on ${system.id}`,
      write: licenseApi.install(system.id, keys),
    }),
    report: async (_system, { finder }) => [table(await finder.all(LICENSE), licenses.columns)],
  }),
];
