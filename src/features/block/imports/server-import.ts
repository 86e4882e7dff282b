import { z } from 'zod';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { type Server, serverApi } from '../../../hid/api/servers.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { numberColumn } from '../../../text/columns.ts';
import { table, warning } from '../../../text/document.ts';
import { countWithNoun, normalizeName } from '../../../text/words.ts';
import { formatWwpn, formatWwpns } from '../../../text/wwpns.ts';
import { IQN_COLUMN } from '../servers/server-resource.ts';
import {
  describeNodeNames,
  requireFreeInitiators,
  requireNoArrayPorts,
  splitPortAndNodeNames,
} from '../servers/wwpn-rules.ts';
import { checkRows, createDuplicateValueCheck } from './check-rows.ts';
import {
  createBatchIndexLookup,
  describeImportRows,
  describeRowFailure,
  importRowMemoSchema,
  type PlannedImportItem,
  requireNewRows,
  rowsInBatches,
  SKIPPED_ROW_RESULT,
  shortListOfRowNames,
} from './describe-rows.ts';
import { mergeRowsPerServer, SERVER_IMPORT_COLUMNS, SERVER_SHEET_LAYOUT } from './server-rows.ts';
import { importTemplateTable, requireOneSheet, sheetAsArgs, sheetInputFields } from './sheet-fields.ts';

type NewServer = Omit<Server, 'id'>;

const byName = (servers: Server[]) => new Map(servers.map((server) => [normalizeName(server.name), server]));

const asSet = (names: string[] = []): string => names.map(normalizeName).sort().join();

const differences = (known: Server, wanted: NewServer): string[] => [
  ...(known.address === wanted.address ? [] : [`address ${known.address}`]),
  ...(known.os === wanted.os ? [] : [`OS ${known.os}`]),
  ...(asSet(known.wwpns) === asSet(wanted.wwpns) ? [] : ['other WWPNs']),
  ...(asSet(known.iqns) === asSet(wanted.iqns) ? [] : ['other IQNs']),
];

export const serverImport = defineChangeCommand({
  name: 'server import',
  summary: 'Add servers from a spreadsheet',
  roles: ['system'],
  risk: 'change',
  fields: sheetInputFields(SERVER_SHEET_LAYOUT),
  oneOf: ['file', 'rows'],
  template: importTemplateTable(SERVER_IMPORT_COLUMNS, {
    name: 'example-1',
    ip: '192.0.2.101',
    os: 'LINUX',
    wwpns: '10:00:00:90:FA:00:65:01 10:00:00:90:FA:00:65:02',
    description: 'Replace this row',
  }),
  memo: z.array(importRowMemoSchema),

  async plan(values, scope) {
    const source = mergeRowsPerServer(requireOneSheet(values));
    const others = await scope.finder.all(SERVER_KIND);
    const named = byName(others);
    const [claimName, claimWwpn, claimIqn] = [
      createDuplicateValueCheck('name'),
      createDuplicateValueCheck('wwpns'),
      createDuplicateValueCheck('iqns'),
    ];
    const entries = await checkRows(
      source,
      SERVER_IMPORT_COLUMNS,
      () => ({ ...scope, timeZone: 'UTC' }),
      ({ ip, wwpns: given, ...rest }, row): PlannedImportItem & NewServer & { nodeNames: string[] } => {
        claimName(rest.name, row);
        const known = named.get(normalizeName(rest.name));
        const { ports, nodeNames } = known ? splitPortAndNodeNames(given, known.wwpns) : requireNoArrayPorts(given);
        const server = { ...rest, wwpns: ports, nodeNames, address: ip, row: row.number };
        if (known) return { ...server, existing: { differences: differences(known, server) } };
        requireFreeInitiators(others, server);
        for (const name of server.iqns ?? []) claimIqn(name, row);
        for (const wwpn of server.wwpns) claimWwpn(wwpn, row, formatWwpn(wwpn));
        return server;
      },
    );

    const wanted = requireNewRows(entries);
    const batches = rowsInBatches(wanted);
    const step = createBatchIndexLookup(batches);
    const addresses = [...others, ...wanted].map(({ address }) => address);
    const sharing = wanted.filter(({ address }) => addresses.indexOf(address) !== addresses.lastIndexOf(address));
    const onePath = wanted.filter(({ wwpns }) => wwpns.length === 1);
    return {
      title: `Import ${countWithNoun(wanted.length, 'server')}`,
      parts: [
        ...describeImportRows(source, entries, {
          OS: ({ os }) => os,
          Address: ({ address }) => address,
          WWPNs: ({ wwpns }) => formatWwpns(wwpns),
          ...(wanted.some(({ iqns }) => iqns) && IQN_COLUMN),
          ...(wanted.some(({ description }) => description) && { Description: ({ description }) => description }),
        }),
        ...describeNodeNames(wanted.flatMap(({ nodeNames }) => nodeNames)),
        ...(sharing.length > 0
          ? [warning(`Another server has the same address: ${shortListOfRowNames(sharing)}.`)]
          : []),
        ...(onePath.length > 0
          ? [warning(`With one WWPN, and so only one path: ${shortListOfRowNames(onePath)}.`)]
          : []),
      ],
      calls: batches.map((batch) => ({
        title: `Add ${shortListOfRowNames(batch, 3)}`,
        write: serverApi.create(batch),
        jobHint: { verb: 'creat|add', names: batch.map(({ name }) => name) },
      })),
      target: countWithNoun(wanted.length, 'server'),
      names: wanted.map(({ name }) => name),
      resources: wanted.map(({ name }) => `the server name ${name.toLowerCase()}`),
      basis: {
        'The list of servers that HID has already': shortListOfRowNames(entries.filter(({ existing }) => existing)),
      },
      choices: sheetAsArgs(source),
      check: 'server list',
      itemised: true,
      memo: entries.map((entry) => ({ row: entry.row, name: entry.name, step: step(entry) })),
    };
  },

  async report(entries, { finder }, _created, steps) {
    const named = byName(await finder.all(SERVER_KIND));
    const idOf = (name: string) => named.get(normalizeName(name))?.id;
    return [
      table(entries, {
        Row: numberColumn(({ row }) => row),
        Name: ({ name }) => name,
        Id: ({ name }) => idOf(name),
        Result: ({ name, step }) => {
          if (step === undefined) return SKIPPED_ROW_RESULT;
          // Someone else may have taken the name meanwhile, which is then why the call failed.
          const tried = !['failed', 'not sent'].includes(steps[step]?.state ?? '');
          return tried && idOf(name) ? 'added' : describeRowFailure(name, steps[step]);
        },
      }),
    ];
  },
});
