import { listField } from '../../../command-kit/fields/basic.ts';
import { withFlagAliases } from '../../../command-kit/fields/field.ts';
import { secretField } from '../../../command-kit/fields/secret.ts';
import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { defineListCommand } from '../../../command-kit/resources/reads.ts';
import { defineCollection, defineSingleton } from '../../../command-kit/resources/resource.ts';
import { type License, licenseApi } from '../../../hid/api/settings.ts';
import { systemApi } from '../../../hid/api/systems.ts';
import { LICENSE_KIND } from '../../../inventory/kinds/hardware.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { sizeColumn, yesOrNoColumn } from '../../../text/columns.ts';
import { table } from '../../../text/document.ts';
import { formatSize } from '../../../text/sizes.ts';
import { countWithNoun } from '../../../text/words.ts';

const permitted = sizeColumn<License>(
  (license) => (license.installed ? license.permitted : undefined),
  (bytes) => (bytes === Infinity ? 'unlimited' : formatSize(bytes)),
);

const licenses = defineCollection('license', LICENSE_KIND, {
  columns: {
    Product: (license) => license.product,
    System: (license) => license.systemId,
    Installed: yesOrNoColumn((license) => license.installed),
    Permitted: {
      shown: permitted,
      data: { Permitted: permitted, Unlimited: yesOrNoColumn((license) => permitted.value(license) === Infinity) },
    },
    Used: sizeColumn((license) => license.used),
  },
  facts: () => ({}),
  identity: () => ({}),
  checkWith: 'list',
});

const licensing = defineSingleton(
  'license',
  { noun: 'licences', of: SYSTEM_KIND, read: systemApi.get },
  { facts: (system) => ({ Serial: system.id, Model: system.model }), identity: () => ({}), checkWith: 'list' },
);

export const LICENSE_COMMANDS = [
  defineListCommand(licenses, {
    summary: 'List software licences, and the capacity that each permits',
    empty: 'Put a licence key in a file in HIDBOT_SECRETS_DIR, then install it.',
    next: [{ label: 'Install', line: 'license install' }],
  }),

  defineResourceChangeCommand(licensing, 'install', {
    summary: 'Install licence keys on a system',
    example: '410395 --keys secret:tiering-key',
    roles: ['storage', 'system'],
    risk: 'guarded',
    jobVerb: 'install|updat',
    fields: { keys: withFlagAliases(listField(secretField({ label: 'Licence keys' }), 32), 'key') },
    plan: (system, { keys }) => ({
      title: `Install ${countWithNoun(keys.length, 'licence key')} on ${system.id}`,
      write: licenseApi.install(system.id, keys),
    }),
    report: async (_system, { finder }) => [table(await finder.all(LICENSE_KIND), licenses.columns)],
  }),
];
