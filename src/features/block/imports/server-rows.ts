import { optional, withDefault, withFlagAliases } from '../../../command-kit/fields/field.ts';
import type { SheetRow } from '../../../spreadsheets/sheet.ts';
import { Refusal } from '../../../text/refusal.ts';
import { isSameName, joinAsShortList, normalizeName, quoteAndTruncate, unique } from '../../../text/words.ts';
import { SERVER_FIELDS } from '../servers/server-resource.ts';
import { NO_WORLD_WIDE_NAMES } from '../servers/wwpn-rules.ts';
import { type ImportedSheet, sheetLayoutOf } from './sheet-fields.ts';

export const SERVER_IMPORT_COLUMNS = {
  name: withFlagAliases(SERVER_FIELDS.name, 'server', 'server name', 'host', 'host name'),
  ip: withFlagAliases(SERVER_FIELDS.ip, 'address', 'ip addr', 'ipv4', 'ipv4 address'),
  os: withFlagAliases(SERVER_FIELDS.os, 'os type', 'operating system'),
  wwpns: {
    ...withFlagAliases(withDefault(SERVER_FIELDS.wwpns, NO_WORLD_WIDE_NAMES), 'wwpn', 'wwn', 'wwns'),
    requiredUnless: 'iqns',
  },
  iqns: optional(SERVER_FIELDS.iqns),
  description: withDefault(SERVER_FIELDS.description, ''),
};

export const SERVER_SHEET_LAYOUT = sheetLayoutOf(
  SERVER_IMPORT_COLUMNS,
  {
    name: {
      fallbacks: [
        'vmhost',
        'esx host',
        'esxi host',
        'fqdn',
        'dns name',
        'computer name',
        'pscomputername',
        'lpar',
        'lpar name',
        'node',
        'machine',
      ],
    },
    ip: {
      askedByName: true,
      pattern: /^(mgmt|management|host|server|primary)ip(v4)?(addr|address)?$/,
      shape: /\d[.:]/,
    },
    os: {
      shared: true,
      fallbacks: [
        'os version',
        'os name',
        'os/version',
        'platform',
        'host mode',
        'host type',
        'host os',
        'server os',
        'hypervisor',
      ],
    },
    wwpns: {
      // A target's, a switch's or an old HBA's names are not the server's.
      pattern:
        /^(?!.*(wwnn|nwwn|node|target|array|storage|switch|remote|peer|old|previous)|fabric(name|ww))(.*(wwpn|wwn|worldwide|portname|portaddress|networkaddress).*|(hba|vmhba|fc|fcs|fabric|san|port|path)+(\d{1,2}|[a-d])?(port\d)?)$/,
      // The second form is what Excel makes of one that it takes for a number.
      shape: /([\da-f]{2}[\s:.-]?){8}|\dE\+\d/i,
    },
    iqns: { pattern: /^(?!.*target).*(iqn|iscsi|initiator)/, shape: /iqn\.|eui\./i },
  },
  /^(id|cluster(name)?|device|type|(hba|adapter|port|fabric|switch|switchport)(name|model|type|speed|\d|[ab])?|slot|bus|pci|visdk(server|uuid)|speed|model|vendor|manufacturer|driver|firmware|status|state|location|site|datacent(re|er)|rack|serial(no|number)?|assettag|cpus?|cores|memory|ram|role|vsan|connectiontype|.*(wwnn|nwwn|node(wwn|name|address|worldwidename)|worldwidenodename).*)$/,
);

const PORT_COLUMNS = ['wwpns', 'iqns'];
const FULL_HOST_NAME = /^([\w-]+)\.((?:[\w-]+\.)*[a-z]{2,})\.?$/i;

const portsOf = ({ cells }: SheetRow): string => PORT_COLUMNS.map((key) => cells[key] ?? '').join('');

const conflictBetween = (first: SheetRow, { cells }: SheetRow): string | undefined =>
  Object.keys(cells).find(
    (key) => !PORT_COLUMNS.includes(key) && first.cells[key] && !isSameName(first.cells[key], cells[key] ?? ''),
  );

/** A row for each port becomes a row for each server. A row with no name belongs to the one just above, if they agree. */
function joinPortRows({ name: sheetName, rows }: ImportedSheet): SheetRow[] {
  const servers: SheetRow[] = [];
  const named = new Map<string, SheetRow>();
  let above: SheetRow | undefined;
  for (const [index, row] of rows.entries()) {
    const { name } = row.cells;
    const follows = rows[index - 1]?.number === row.number - 1;
    const first = name ? named.get(normalizeName(name)) : follows ? above : undefined;
    const conflict = first && conflictBetween(first, row);
    if (first && conflict && name)
      throw new Refusal(
        `Nothing was imported from ${sheetName}: rows ${first.number} and ${row.number} are both ${name}, but one has ${quoteAndTruncate(first.cells[conflict] ?? '')} where the other has ${quoteAndTruncate(row.cells[conflict] ?? '')}. Make them agree.`,
      );
    // A row that repeats another's ports is left apart, and is then refused as a duplicate.
    if (first && !conflict && !(portsOf(row) && portsOf(first).includes(portsOf(row)))) {
      for (const [key, cell] of Object.entries(row.cells))
        first.cells[key] =
          PORT_COLUMNS.includes(key) && first.cells[key] ? `${first.cells[key]}, ${cell}` : (first.cells[key] ?? cell);
      above = first;
      continue;
    }
    above = { number: row.number, cells: { ...row.cells } };
    servers.push(above);
    if (name && !first) named.set(normalizeName(name), above);
  }
  return servers;
}

/** The sheet with one row for each server, named without its domain, which HID would refuse. */
export function mergeRowsPerServer(source: ImportedSheet): ImportedSheet {
  const rows = joinPortRows(source);
  const domains: string[] = [];
  for (const { cells } of rows) {
    const [, host, domain] = FULL_HOST_NAME.exec(cells.name ?? '') ?? [];
    if (!host || !domain) continue;
    cells.name = host;
    domains.push(domain.toLowerCase());
  }
  const distinct = unique(domains);
  const notes = [
    ...(source.notes ?? []),
    ...(rows.length < source.rows.length ? ['Rows for the ports of one server were joined.'] : []),
    ...(distinct.length > 0
      ? [
          `The ${distinct.length > 1 ? 'domains' : 'domain'} ${joinAsShortList(distinct)} ${distinct.length > 1 ? 'were' : 'was'} left out of the names.`,
        ]
      : []),
  ];
  return { ...source, rows, notes };
}
