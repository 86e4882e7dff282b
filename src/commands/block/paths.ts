import { type Column, facts, type Part, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { listOf, naturally, unique } from '../../basics/words.ts';
import { portApi } from '../../hid/api/ports.ts';
import { OPERATING_SYSTEMS, type Server } from '../../hid/api/servers.ts';
import type { Attaching } from '../../hid/api/volumes.ts';
import { type Attachment, lunsOf, portsOf } from '../../inventory/attachments.ts';
import type { Reader } from '../../inventory/inventory.ts';
import { PORT, SERVER } from '../../inventory/kinds.ts';
import { advanced, alsoCalled, optional, type Values } from '../fields/field.ts';
import { formatWwpn, formatWwpns, wwpns } from '../fields/names.ts';
import { oneOf, several, toggle, type Wording, wholeNumber } from '../fields/plain.ts';
import { nameFrom, reference } from '../fields/references.ts';

// How volumes reach servers: shared by `volume attach` and `volume create --attach`.

const MOST_SERVERS = 32;

export const servers = (wording: Wording) => several(reference(SERVER, wording), MOST_SERVERS);

const port = nameFrom(
  { label: 'Ports', hint: 'Storage ports to use. HID picks them otherwise.' },
  'port',
  async ({ finder }) =>
    unique((await finder.all(PORT)).map(({ id }) => id))
      .sort(naturally)
      .map((id) => ({ label: id })),
);

export const PATH_FIELDS = {
  ports: advanced(alsoCalled(optional(several(port, 32)), 'port')),
  wwpns: advanced(
    alsoCalled(
      optional(wwpns({ label: 'Server WWPNs', hint: "Only these of the servers' WWPNs. All of them otherwise." })),
      'wwpn',
    ),
  ),
  hostMode: advanced(
    optional(oneOf({ label: 'Host mode', hint: "The servers' own OS otherwise." }, OPERATING_SYSTEMS)),
  ),
  hostModeOptions: advanced(
    optional(
      several(wholeNumber({ label: 'Host mode options', hint: 'Their numbers.', example: '54, 63' }, 0, 255), 32),
    ),
  ),
  zoning: advanced(toggle({ label: 'Zoning', hint: 'Create the zones on the SAN fabric.' })),
  unifyLuns: advanced(
    alsoCalled(
      toggle({ label: 'LUN unification', hint: 'Give a volume the same LUN on every server.' }),
      'lun-unification',
    ),
  ),
};

export const PATH_COLUMNS: Record<string, Column<Attachment>> = {
  Server: ({ server }) => server.name,
  Ports: ({ volume }) => portsOf(volume).join(', '),
  LUN: ({ volume }) => lunsOf(volume).join(', '),
};

/** Binds a plan to its servers: a name that now stands for other WWPNs is another machine. */
export const serverBasis = (targets: Server[]): Record<string, string> =>
  Object.fromEntries(
    targets.map(({ id, name, os, wwpns, iqns = [] }) => [
      `Server ${id}`,
      `${name} (${[os, ...wwpns.toSorted(), ...iqns.toSorted()].join(', ')})`,
    ]),
  );

/** Says whether the servers use iSCSI. HID attaches over one protocol at a time. */
function requireOneProtocol(targets: Server[], { zoning, wwpns }: Values<typeof PATH_FIELDS>): boolean {
  const iscsi = targets.find(({ iqns }) => iqns);
  if (!iscsi) return false;
  const fibre = targets.find(({ iqns }) => !iqns);
  if (fibre) throw new Refusal(`${iscsi.name} uses iSCSI and ${fibre.name} Fibre Channel. Attach to each by itself.`);
  if (zoning) throw new Refusal(`${iscsi.name} uses iSCSI, which has no zones.`, 'zoning');
  if (wwpns) throw new Refusal(`${iscsi.name} uses iSCSI, and has no WWPNs.`, 'wwpns');
  return true;
}

async function requirePorts(reader: Reader, systemId: string, wanted: string[], iscsi: boolean): Promise<void> {
  const present = await reader.list(portApi.list(systemId), 'port');
  const absent = wanted.filter((id) => !present.some((port) => port.id === id));
  if (absent.length > 0) throw new Refusal(`${systemId} has no port ${listOf(absent, 'or')}.`, 'ports');
  const unfit = present.find(({ id, type }) => wanted.includes(id) && type === (iscsi ? 'Fibre' : 'iSCSI'));
  if (unfit)
    throw new Refusal(
      `${unfit.id} is not ${iscsi ? 'an iSCSI' : 'a Fibre Channel'} port, which these servers need.`,
      'ports',
    );
}

/** Checks how the servers are to be reached, and gives what to send and what to show. */
export async function planPaths(
  reader: Reader,
  systemId: string,
  targets: Server[],
  values: Values<typeof PATH_FIELDS>,
): Promise<{ attaching: Attaching; parts: Part[] }> {
  const { ports, hostMode, hostModeOptions, zoning, unifyLuns } = values;
  const systems = unique(targets.map(({ os }) => os));
  if (systems.length > 1 && !hostMode) {
    throw new Refusal(`The servers run ${listOf(systems)}, so say which host mode to use.`, 'hostMode');
  }
  const iscsi = requireOneProtocol(targets, values);
  if (ports) await requirePorts(reader, systemId, ports, iscsi);

  const strangers = values.wwpns?.filter((wwpn) => !targets.some((server) => server.wwpns.includes(wwpn))) ?? [];
  if (strangers.length > 0)
    throw new Refusal(`None of the servers has ${listOf(strangers.map(formatWwpn), 'or')}.`, 'wwpns');
  const used = (server: Server) => server.wwpns.filter((wwpn) => values.wwpns?.includes(wwpn) ?? true);
  const cutOff = targets.find((server) => (server.iqns ?? used(server)).length === 0);
  if (cutOff)
    throw new Refusal(
      `${cutOff.name} would have no ${iscsi ? 'IQN' : 'WWPN'} to attach through.`,
      values.wwpns && 'wwpns',
    );
  const onePath = targets.filter((server) => used(server).length === 1 || ports?.length === 1).map(({ name }) => name);

  return {
    attaching: {
      serverIds: targets.map(({ id }) => id),
      portIds: ports,
      wwpns: values.wwpns && Object.fromEntries(targets.map((server) => [server.id, used(server)])),
      iqns: iscsi ? Object.fromEntries(targets.map(({ id, iqns = [] }) => [id, iqns])) : undefined,
      hostMode,
      hostModeOptions,
      zoning,
      sameLuns: unifyLuns,
    },
    parts: [
      facts({
        'Attach to': `${listOf(
          targets.map(({ name }) => name),
          'and',
          MOST_SERVERS,
        )} (${hostMode ?? systems.join()})`,
        Protocol: iscsi ? 'iSCSI' : undefined,
        Ports: ports?.join(', ') ?? 'chosen by HID',
        'Server WWPNs': values.wwpns && formatWwpns(values.wwpns),
        'Host mode options': hostModeOptions?.join(', '),
        Zoning: zoning ? 'zones will be created' : undefined,
        LUNs: unifyLuns
          ? 'the same on every server'
          : targets.length > 1
            ? 'may differ between the servers'
            : undefined,
      }),
      ...(onePath.length > 0
        ? [warning(`${listOf(onePath)} would have only one path: one failure would cut the storage off.`)]
        : []),
    ],
  };
}
