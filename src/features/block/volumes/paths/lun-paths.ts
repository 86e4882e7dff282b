import type { CommandArgs } from '../../../../changes/plan.ts';
import { type FieldWording, listField, toggleField, wholeNumberField } from '../../../../command-kit/fields/basic.ts';
import {
  type FieldValues,
  inAdvancedSection,
  optional,
  withFlagAliases,
} from '../../../../command-kit/fields/field.ts';
import { nameFromListField } from '../../../../command-kit/fields/references.ts';
import { resourceSetField } from '../../../../command-kit/fields/sets.ts';
import { portApi } from '../../../../hid/api/ports.ts';
import type { Server } from '../../../../hid/api/servers.ts';
import type { AttachOptions } from '../../../../hid/api/volumes.ts';
import { attachedLuns, attachedPorts, type VolumeAttachment } from '../../../../inventory/attachments.ts';
import { PORT_KIND, SERVER_KIND } from '../../../../inventory/kinds/storage.ts';
import type { InventoryReader } from '../../../../inventory/reader.ts';
import { type DocumentPart, factList, type TableColumn, warningWithGists } from '../../../../text/document.ts';
import { Refusal } from '../../../../text/refusal.ts';
import { compareNaturally, joinAsShortList, unique } from '../../../../text/words.ts';
import { formatWwpn, formatWwpns, isNodeNameOfListedPort } from '../../../../text/wwpns.ts';
import { wwpnsField } from '../../ports/world-wide-names.ts';
import { operatingSystemField } from '../../servers/operating-systems.ts';

// How volumes reach servers: shared by `volume attach` and `volume create --attach`.

const MOST_SERVERS = 128;

export const serversField = (wording: FieldWording) => resourceSetField(SERVER_KIND, wording, MOST_SERVERS);

const port = nameFromListField(
  { label: 'Ports', hint: 'Storage ports to use. HID picks them otherwise.' },
  'port',
  async ({ finder }) =>
    unique((await finder.all(PORT_KIND)).map(({ id }) => id))
      .sort(compareNaturally)
      .map((id) => ({ label: id })),
);

export const LUN_PATH_FIELDS = {
  ports: inAdvancedSection(withFlagAliases(optional(listField(port, 32)), 'port')),
  wwpns: inAdvancedSection(
    withFlagAliases(
      optional(wwpnsField({ label: 'Server WWPNs', hint: "Only these of the servers' WWPNs. All of them otherwise." })),
      'wwpn',
      'wwn',
    ),
  ),
  hostMode: inAdvancedSection(
    optional(operatingSystemField({ label: 'Host mode', hint: "The servers' own OS otherwise." })),
  ),
  hostModeOptions: inAdvancedSection(
    optional(
      listField(
        wholeNumberField({ label: 'Host mode options', hint: 'Their numbers.', example: '54, 63' }, 0, 255),
        32,
      ),
    ),
  ),
  zoning: inAdvancedSection(toggleField({ label: 'Zoning', hint: 'Create the zones on the SAN fabric.' })),
  unifyLuns: inAdvancedSection(
    withFlagAliases(
      toggleField({ label: 'LUN unification', hint: 'Give a volume the same LUN on every server.' }),
      'lun-unification',
    ),
  ),
};

/** The arguments that would give these values again. */
export function lunPathArgs(values: FieldValues<typeof LUN_PATH_FIELDS>): CommandArgs {
  const { ports, wwpns, hostMode, hostModeOptions, zoning, unifyLuns } = values;
  const given = Object.entries({ ports, wwpns, hostMode, hostModeOptions, zoning, unifyLuns }).filter(
    ([, value]) => value,
  );
  return Object.fromEntries(given.map(([name, value]) => [name, [value].flat().map(String)]));
}

export const LUN_PATH_COLUMNS: Record<string, TableColumn<VolumeAttachment>> = {
  Server: ({ server }) => server.name,
  Ports: ({ volume }) => attachedPorts(volume).join(', '),
  LUN: ({ volume }) => attachedLuns(volume).join(', '),
};

export const describeServerIdentity = ({ name, os, wwpns, iqns = [] }: Server): string =>
  `${name} (${[os, ...wwpns.toSorted(), ...iqns.toSorted()].join(', ')})`;

/** Binds a plan to its servers: a name that now stands for other WWPNs is another machine. */
export const serverIdentityFacts = (targets: Server[]): Record<string, string> =>
  Object.fromEntries(targets.map((server) => [`Server ${server.id}`, describeServerIdentity(server)]));

export function singlePathWarning(serverNames: string[]): DocumentPart {
  const words = (names: string): string => `${names} would have only one path: one failure would cut the storage off.`;
  return warningWithGists(words(joinAsShortList(serverNames)), serverNames.map(words));
}

/** Says whether the servers use iSCSI. HID attaches over one protocol at a time. */
function requireOneProtocol(targets: Server[], { zoning, wwpns }: FieldValues<typeof LUN_PATH_FIELDS>): boolean {
  const iscsi = targets.find(({ iqns }) => iqns);
  if (!iscsi) return false;
  const fibre = targets.find(({ iqns }) => !iqns);
  if (fibre) throw new Refusal(`${iscsi.name} uses iSCSI and ${fibre.name} Fibre Channel. Attach to each by itself.`);
  if (zoning) throw new Refusal(`${iscsi.name} uses iSCSI, which has no zones.`, 'zoning');
  if (wwpns) throw new Refusal(`${iscsi.name} uses iSCSI, and has no WWPNs.`, 'wwpns');
  return true;
}

async function requirePorts(
  reader: InventoryReader,
  systemId: string,
  wanted: string[],
  iscsi: boolean,
): Promise<void> {
  const present = await reader.list(portApi.list(systemId), 'port');
  const absent = wanted.filter((id) => !present.some((port) => port.id === id));
  if (absent.length > 0) throw new Refusal(`${systemId} has no port ${joinAsShortList(absent, 'or')}.`, 'ports');
  const unfit = present.find(({ id, type }) => wanted.includes(id) && type === (iscsi ? 'Fibre' : 'iSCSI'));
  if (unfit)
    throw new Refusal(
      `${unfit.id} is not ${iscsi ? 'an iSCSI' : 'a Fibre Channel'} port, which these servers need.`,
      'ports',
    );
}

/** Checks how the servers are to be reached, and gives what to send and what to show. */
export async function planLunPaths(
  reader: InventoryReader,
  systemId: string,
  targets: Server[],
  values: FieldValues<typeof LUN_PATH_FIELDS>,
  lunsAreChosen = false,
): Promise<{ attaching: AttachOptions; parts: DocumentPart[] }> {
  const { ports, hostMode, hostModeOptions, zoning, unifyLuns } = values;
  const systems = unique(targets.map(({ os }) => os));
  if (systems.length > 1 && !hostMode) {
    throw new Refusal(`The servers run ${joinAsShortList(systems)}, so say which host mode to use.`, 'hostMode');
  }
  const iscsi = requireOneProtocol(targets, values);
  if (ports) await requirePorts(reader, systemId, ports, iscsi);

  const isOwn = (wwpn: string) => targets.some((server) => server.wwpns.includes(wwpn));
  const strangers = values.wwpns?.filter((wwpn, _, all) => !isOwn(wwpn) && !isNodeNameOfListedPort(wwpn, all)) ?? [];
  if (strangers.length > 0)
    throw new Refusal(`None of the servers has ${joinAsShortList(strangers.map(formatWwpn), 'or')}.`, 'wwpns');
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
      routes: targets.map((server) => ({
        serverId: server.id,
        portIds: ports,
        wwpns: values.wwpns && used(server),
        iqns: server.iqns,
      })),
      hostMode,
      hostModeOptions,
      zoning,
      sameLuns: unifyLuns,
    },
    parts: [
      factList({
        'Attach to': `${joinAsShortList(
          targets.map(({ name }) => name),
          'and',
          MOST_SERVERS,
        )} (${hostMode ?? systems.join()})`,
        Protocol: iscsi ? 'iSCSI' : undefined,
        Ports: ports?.join(', ') ?? 'chosen by HID',
        'Server WWPNs': values.wwpns && formatWwpns(values.wwpns.filter(isOwn)),
        'Host mode options': hostModeOptions?.join(', '),
        Zoning: zoning ? 'zones will be created' : undefined,
        LUNs:
          unifyLuns || (lunsAreChosen && targets.length > 1)
            ? 'the same on every server'
            : targets.length > 1
              ? 'may differ between the servers'
              : undefined,
      }),
      ...(onePath.length > 0 ? [singlePathWarning(onePath)] : []),
    ],
  };
}
