import { expect, test } from 'vitest';
import { parseWorldWideNames } from '../../../src/features/block/ports/world-wide-names.ts';
import { parseOperatingSystem } from '../../../src/features/block/servers/operating-systems.ts';
import { requireNoArrayPorts } from '../../../src/features/block/servers/wwpn-rules.ts';
import { OPERATING_SYSTEMS } from '../../../src/hid/api/servers.ts';

test.each(
  Object.entries({
    LINUX: ['RHEL9', 'Red Hat Enterprise Linux 8.6', 'SLES 15 SP4', 'Ubuntu 22.04', 'OL8'],
    VMWARE_EX: ['esxi', 'VMware ESXi 8.0 U2', 'vSphere 7'],
    WIN_EX: ['Windows', 'Win2019', 'Microsoft Windows Server 2022', 'Hyper-V'],
    AIX: ['AIX 7.3', 'VIOS'],
    HP_UX: ['HP-UX 11i'],
  }),
)('%s is taken as people write it', (meant, spellings) => {
  expect(spellings.map(parseOperatingSystem)).toEqual(spellings.map(() => meant));
});

test("HID's own names keep their meaning, and a name that fits two or none is refused", () => {
  expect(OPERATING_SYSTEMS.map((name) => parseOperatingSystem(name.toLowerCase()))).toEqual(OPERATING_SYSTEMS);
  expect(() => parseOperatingSystem('RHEL on VMware')).toThrow('could mean LINUX or VMWARE_EX');
  expect(() => parseOperatingSystem('darwin')).toThrow('is not one of');
});

const portsIn = (typed: string) => requireNoArrayPorts(parseWorldWideNames(typed.split(' '))).ports;

test.each([
  '0x10000090fa000401',
  '/sys/class/fc_host/host3/port_name:0x10000090fa000401',
  'port_name = "0x10000090fa000401" node_name = "0x20000090fa000499"',
  'vmhba2 fc.20000090fa000499:10000090fa000401',
  'Network Address.............10000090FA000401',
  'HBA Port WWN: 10000090fa000401 Node WWN: 20000090fa000499',
  'WWNN: 50014380242b9a51 50014380242b9a53 WWPN: 10000090fa000401',
  'WWNN: 20:00:00:90:fa:00:04:99 WWPN: 10:00:00:90:fa:00:04:01',
  '20:00:00:90:fa:00:04:01 10:00:00:90:fa:00:04:01',
  String(0x10000090fa000401n),
])('%s is one port', (typed) => {
  expect(portsIn(typed)).toEqual(['10000090FA000401']);
});

test('a name that begins with 20 is a port unless it is labelled, or stands beside its port', () => {
  expect(portsIn('20:00:00:25:b5:00:0a:01 20:00:00:25:b5:00:0b:01')).toHaveLength(2);
  expect(() => portsIn('WWNN 20000090fa000401')).toThrow('A node name is not a path');
});
