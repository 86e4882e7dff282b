import type { CommandScope } from '../../../command-kit/context.ts';
import { enumField, onOffChoiceField, wordField } from '../../../command-kit/fields/basic.ts';
import { withFlagAliases } from '../../../command-kit/fields/field.ts';
import { defineListCommand, defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../../command-kit/resources/updates.ts';
import { PORT_SPEEDS, PORT_SPEEDS_ABOVE_16G, PORT_TOPOLOGIES, type Port, portApi } from '../../../hid/api/ports.ts';
import { notOfferedMessage } from '../../../hid/capabilities.ts';
import { PORT_KIND } from '../../../inventory/kinds/storage.ts';
import { type HostOnPorts, hostsOnPorts, OUTSIDE_HOSTS_UNKNOWN, readSystemPaths } from '../../../inventory/port-use.ts';
import type { ServerVolumesFreshness } from '../../../inventory/server-volumes-reader.ts';
import { numberColumn } from '../../../text/columns.ts';
import { type DocumentPart, footnote, paragraph, table, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { countWithNoun, joinAsShortList, quoteAndTruncate, unique } from '../../../text/words.ts';
import { formatWwpn, isWwpn, wwpnDigits } from '../../../text/wwpns.ts';
import { requireNoLockedVolumeLosesAccess } from '../volumes/lock-checks.ts';

const wwnOf = ({ wwn }: Port): string => (isWwpn(wwn) ? formatWwpn(wwpnDigits(wwn)) : wwn);

// The guide's account of this flag is doubtful, so it is shown as it is.
const switchOf = ({ securitySwitch }: Port) =>
  securitySwitch === undefined ? undefined : securitySwitch ? 'on' : 'off';

const ports = defineCollection('port', PORT_KIND, {
  columns: {
    Port: (port) => port.id,
    System: (port) => port.systemId,
    Type: (port) => port.type,
    Speed: (port) => port.speed,
    WWN: wwnOf,
    'Security switch': switchOf,
  },
  facts: (port) => ({
    System: port.systemId,
    Type: port.type,
    WWN: wwnOf(port),
    Speed: port.speed,
    Topology: port.topology,
    'Loop id': port.loopId,
    'Security switch': switchOf(port),
    Attributes: port.attributes,
  }),
  identity: (port) => ({ 'The WWN': port.wwn }),
  next: (key) => [{ label: 'Update', line: `port update ${key}` }],
});

function describeOtherPorts({ volumes, cutOff, otherPorts }: HostOnPorts): string {
  if (cutOff.length === volumes.length) return 'none';
  const ports = otherPorts.join(', ');
  return cutOff.length > 0 ? `none for ${countWithNoun(cutOff.length, 'volume')}; ${ports} for the rest` : ports;
}

async function usersOf(port: Port, { reader }: CommandScope, freshness: ServerVolumesFreshness) {
  const paths = await readSystemPaths(reader, port.systemId, freshness);
  const hosts = hostsOnPorts([port.id], paths);
  const { doubt } = paths.attachments;
  const columns = {
    Server: ({ name }: HostOnPorts) => name,
    Volumes: numberColumn(({ volumes }: HostOnPorts) => volumes.length),
    'Other ports': describeOtherPorts,
  };
  const parts: DocumentPart[] = [
    ...(hosts.length > 0 ? [table(hosts, columns)] : doubt ? [] : [paragraph('No server has a volume on this port.')]),
    ...(doubt ? [warning(doubt)] : []),
    ...(paths.outside ? [] : [footnote(OUTSIDE_HOSTS_UNKNOWN)]),
  ];
  return { hosts, parts, doubt };
}

const namesOf = (hosts: HostOnPorts[]): string[] => unique(hosts.map(({ name }) => name));

/** Hosts outside HID are held to by the plan's warnings. */
const managedNamesOf = (hosts: HostOnPorts[]): string => namesOf(hosts.filter(({ managed }) => managed)).join(', ');

const loopId = wordField({ label: 'Loop id', hint: 'In hex, from 01 to EF.' }, 'hex', (typed) => {
  const digits = typed.replace(/^0x/i, '').toUpperCase().padStart(2, '0');
  if (/^[\dA-E][\dA-F]$/.test(digits) && digits !== '00') return digits;
  throw new Refusal(`It must be a hex number from 01 to EF, and ${quoteAndTruncate(typed)} is not.`);
});

export const PORT_COMMANDS = [
  defineListCommand(ports, {
    summary: 'List storage ports',
    openToRequesters: true,
    empty: 'Ports appear here once their system has been added, and HID has read it.',
  }),
  defineShowCommand(ports, {
    summary: 'Show a port, and the servers on it',
    openToRequesters: true,
    example: 'CL1-A --system 410395',
    more: async (port, scope) => (await usersOf(port, scope, 'from the map')).parts,
  }),

  defineUpdateCommand(ports, 'update', {
    summary: "Change a port's speed, topology, loop id or security switch",
    example: 'CL1-A --system 410395 --speed 16G',
    roles: ['storage', 'system'],
    risk: 'guarded',
    settings: {
      speed: updatableSetting(
        enumField({ label: 'Speed', hint: 'It must suit the switch and the transceiver.' }, PORT_SPEEDS),
        (port) => port.speed || undefined,
      ),
      topology: updatableSetting(
        enumField(
          { label: 'Topology', hint: 'Behind a switch, fabric on and point to point is usual.' },
          PORT_TOPOLOGIES,
        ),
        (port) => port.topology,
      ),
      loopId: updatableSetting(loopId, (port) => port.loopId),
      securitySwitch: updatableSetting(
        withFlagAliases(
          onOffChoiceField({ label: 'Security switch', hint: "HID's own setting for LUN security on the port." }),
          'security',
        ),
        (port) => port.securitySwitch,
      ),
    },
    async plan(port, changed, scope) {
      if (PORT_SPEEDS_ABOVE_16G.includes(changed.speed ?? '') && !(await scope.reader.offers('ports above 16G')))
        throw new Refusal(notOfferedMessage('ports above 16G'), 'speed');
      const { hosts, parts, doubt } = await usersOf(port, scope, 'afresh');
      const stranded = hosts.filter(({ cutOff }) => cutOff.length > 0);
      const strandedVolumes = stranded.flatMap(({ cutOff }) => cutOff);
      const title = `Update port ${port.id} on ${port.systemId}`;
      return {
        ...(await requireNoLockedVolumeLosesAccess(scope.store.db, strandedVolumes, title)),
        title,
        write: portApi.update(port, changed),
        parts: [
          ...(hosts.length > 0
            ? [warning(`${joinAsShortList(namesOf(hosts))} may lose the path through this port.`)]
            : []),
          ...parts,
          ...(stranded.length > 0
            ? [warning(`For some volumes of ${joinAsShortList(namesOf(stranded))}, it is the only path.`)]
            : []),
        ],
        basis: {
          'The list of servers on the port': managedNamesOf(hosts),
          'The list with no other path': managedNamesOf(stranded),
        },
        doubt,
      };
    },
  }),
];
