import { facts, warning } from '../../basics/document.ts';
import { code, say } from '../../basics/text.ts';
import { snmpApi } from '../../hid/api/snmp.ts';
import { SNMP_MANAGER } from '../../inventory/site-kinds.ts';
import { alsoCalled, target, withDefault } from '../fields/field.ts';
import { ipAddress, label } from '../fields/names.ts';
import { wholeNumber } from '../fields/plain.ts';
import { secretName } from '../fields/secret.ts';
import { numberColumn } from '../listing.ts';
import { actOn, makeNew } from '../resources/changes.ts';
import { listCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';

const TRAP_PORT = 162;

const managers = collection('snmp', SNMP_MANAGER, {
  columns: {
    Name: (manager) => manager.name,
    Address: (manager) => manager.address,
    Port: numberColumn((manager) => manager.port),
  },
  facts: (manager) => ({ Address: manager.address, Port: manager.port?.toString() }),
  identity: (manager) => ({ 'The address': manager.address }),
  checkWith: 'list',
});

const address = alsoCalled(ipAddress({ label: 'Address', example: '192.0.2.162' }), 'ip', 'ip-address');
const port = wholeNumber({ label: 'Port', hint: `Traps usually go to ${TRAP_PORT}.` }, 0, 32_000);
const community = alsoCalled(
  secretName({
    label: 'Community string',
    hint: 'A file in HIDBOT_SECRETS_DIR. HID takes up to 180 characters, and none of \\ , / ; : * ? " < > |',
  }),
  'community-string',
);

export const SNMP_COMMANDS = [
  listCommand(managers, {
    summary: 'List the SNMP managers to which HID sends traps',
    empty: say`HID sends no traps until a System Administrator adds one with ${code('/hid snmp add')}.`,
    next: [
      { label: 'Add a manager', line: 'snmp add' },
      { label: 'Update one', line: 'snmp update' },
    ],
  }),

  makeNew(managers, 'add', {
    summary: 'Send traps to an SNMP manager',
    example: 'noc-2 --address 192.0.2.162 --community secret:snmp',
    roles: ['system'],
    risk: 'guarded',
    fields: {
      name: target(label({ label: 'Name', example: 'noc-2' }, 64)),
      address,
      community,
      port: withDefault(port, TRAP_PORT),
    },
    plan: ({ name, address, port, community }) => ({
      name,
      write: snmpApi.add({ name, address, port }, community),
      parts: [facts(managers.facts({ name, address, port }))],
    }),
  }),

  updateOf(managers, 'update', {
    summary: "Change an SNMP manager's address, port or community string",
    example: 'noc-2 --port 1162',
    roles: ['system'],
    risk: 'guarded',
    settings: {
      address: setting(address, (manager) => manager.address),
      community: setting(community, () => undefined),
      port: setting(port, (manager) => manager.port),
    },
    plan: (manager, { community, port = manager.port ?? TRAP_PORT, ...changed }) => ({
      write: snmpApi.update({ ...manager, ...changed, port }, community),
    }),
  }),

  actOn(managers, 'delete', {
    summary: 'Stop sending traps to an SNMP manager',
    example: 'noc-2 --reason "retired"',
    roles: ['system'],
    risk: 'guarded',
    async plan({ name, address }, _values, { finder }) {
      const last = (await finder.all(SNMP_MANAGER)).length === 1;
      return {
        write: snmpApi.delete(name),
        parts: [warning(`${address} will get no more traps from HID${last ? ', and there is no other manager' : ''}.`)],
      };
    },
  }),
];
