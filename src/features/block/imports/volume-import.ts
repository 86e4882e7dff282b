import { z } from 'zod';
import { type PlannedCall, warningTextsToCompare } from '../../../changes/plan.ts';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { sumOf } from '../../../command-kit/lists.ts';
import { planStages, type UnbatchedStage } from '../../../command-kit/stages.ts';
import { formatLdevId, volumeApi } from '../../../hid/api/volumes.ts';
import { attachedLuns, readServerAttachments } from '../../../inventory/attachments.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import { numberColumn, sizeColumn } from '../../../text/columns.ts';
import { type DocumentPart, factList, footnote, table, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { toPlainText } from '../../../text/rich-text.ts';
import { formatSize } from '../../../text/sizes.ts';
import { countWithNoun, joinAsShortList, unique } from '../../../text/words.ts';
import { describeEffectOnPool } from '../pools/effect-of-new-volumes.ts';
import { DATA_SAVING_NAMES } from '../volumes/data-saving.ts';
import { serverIdentityFacts } from '../volumes/paths/lun-paths.ts';
import { describeWwidEndings } from '../volumes/result-report.ts';
import {
  createBatchIndexLookup,
  describeImportRows,
  describeRowFailure,
  importRowMemoSchema,
  requireNewRows,
  rowsInBatches,
  SKIPPED_ROW_RESULT,
  shortListOfRowNames,
} from './describe-rows.ts';
import {
  type ImportedSheet,
  importTemplateTable,
  requireOneSheet,
  sheetAsArgs,
  sheetInputFields,
} from './sheet-fields.ts';
import { chooseMissingLuns, planImportAttachStages } from './volume-luns.ts';
import {
  type PlannedImportVolume,
  planVolumesFromRows,
  VOLUME_IMPORT_COLUMNS,
  VOLUME_SHEET_LAYOUT,
} from './volume-rows.ts';

/** A change's calls must all leave within two minutes of its last check. */
const MOST_GROUPS = 100;
const MOST_NOTES = 12;

/** A volume with a LUN is attached by a later stage. */
const attachedAtOnce = ({ lun, paths }: PlannedImportVolume) => (lun === undefined ? paths?.attaching : undefined);

/** One call makes any number of volumes, so long as they are on one system and go to the same servers. */
function callFor(batch: PlannedImportVolume[], like: PlannedImportVolume): PlannedCall {
  const volumes = batch.map((each) => ({
    poolId: each.pool.id,
    label: each.name,
    size: each.size,
    saving: each.saving,
  }));
  return {
    title: `Create ${shortListOfRowNames(batch, 3)}`,
    write: volumeApi.createEach(like.pool.systemId, volumes, attachedAtOnce(like)),
    jobHint: { verb: 'creat', names: batch.map((each) => each.name) },
  };
}

function attachedTo({ servers, paths }: PlannedImportVolume): string {
  const { hostMode, zoning, sameLuns } = paths?.attaching ?? {};
  const how = [hostMode, zoning && 'zoned', sameLuns && 'same LUNs'].filter(Boolean).join(', ');
  return servers.map(({ name }) => name).join(', ') + (how && ` (${how})`);
}

/** Warnings come first, so that they are the last to be left out. */
function effects(wanted: PlannedImportVolume[]): DocumentPart[] {
  const onPools = groupedBy(wanted, ({ pool }) => uniqueKey(POOL_KIND, pool)).flatMap((group) =>
    describeEffectOnPool(group[0].pool, { subscribed: sumOf(group, ({ size }) => size) }),
  );
  const all = [...onPools, ...wanted.flatMap(({ paths }) => paths?.parts ?? [])];
  const warnings = [
    ...new Map(all.flatMap((part) => (part.kind === 'warning' ? [[toPlainText(part.text), part]] : []))).values(),
  ];
  const notes = [...warnings, ...onPools.filter(({ kind }) => kind === 'facts')];
  const rest = notes.length - MOST_NOTES;
  return [
    ...notes.slice(0, MOST_NOTES),
    ...(rest > 0 ? [footnote(`Not shown: ${countWithNoun(rest, 'more note')} on pools and paths.`)] : []),
  ];
}

/** A row for each volume, with the name, pool and LUN that were chosen, though others might be by the time of sending. */
function withChoicesKept(source: ImportedSheet, entries: PlannedImportVolume[]): ImportedSheet {
  const cellsOfRow = new Map(source.rows.map(({ number, cells: { count, lun, ...cells } }) => [number, cells]));
  const rows = entries.map(({ row, name, pool, lun }) => ({
    number: row,
    cells: {
      ...cellsOfRow.get(row),
      name,
      pool: uniqueKey(POOL_KIND, pool),
      ...(lun !== undefined && { lun: String(lun) }),
    },
  }));
  return { ...source, rows };
}

export const volumeImport = defineChangeCommand({
  name: 'volume import',
  summary: 'Create volumes from a spreadsheet, and attach them',
  roles: ['storage'],
  risk: 'change',
  fields: { ...sheetInputFields(VOLUME_SHEET_LAYOUT), system: systemField },
  oneOf: ['file', 'rows'],
  template: importTemplateTable(VOLUME_IMPORT_COLUMNS, {
    name: 'example_data1',
    size: '500 GiB',
    pool: 'gold-1',
    attach: 'db-1, db-2',
  }),
  memo: z.array(importRowMemoSchema.extend({ systemId: z.string(), serverIds: z.array(z.string()) })),

  async plan(values, scope) {
    const source = requireOneSheet(values);
    const entries = await planVolumesFromRows(source, values.system?.id, scope);
    const wanted = requireNewRows(entries);
    const systems = unique(wanted.map(({ pool }) => pool.systemId));
    const [systemId = ''] = systems;
    // The audit log files a change's new volumes under one system.
    if (systems.length > 1) {
      const stray = wanted.find(({ pool }) => pool.systemId !== systemId);
      throw new Refusal(
        `Row ${stray?.row}, Pool: It is on ${systems[1]}, and the rows above it are on ${systemId}. Import each system's rows by themselves.`,
      );
    }
    await chooseMissingLuns(scope.reader, systemId, wanted);
    const groups = groupedBy(wanted, (entry) => JSON.stringify([attachedAtOnce(entry)]));
    if (groups.length > MOST_GROUPS) {
      throw new Refusal(
        `These volumes go to ${groups.length} different sets of servers, and one import takes ${MOST_GROUPS}. Split the sheet by server.`,
      );
    }
    const batches = groups.flatMap((group) => rowsInBatches(group).map((batch) => ({ batch, like: group[0] })));
    const step = createBatchIndexLookup(batches.map(({ batch }) => batch));
    const pools = unique(wanted.map(({ pool }) => pool));
    const attaching = await planImportAttachStages(scope.reader, systemId, wanted);
    const creating: UnbatchedStage = {
      title: `Create ${countWithNoun(wanted.length, 'volume')}`,
      role: 'storage',
      command: 'volume import',
      items: [{ calls: batches.map(({ batch, like }) => callFor(batch, like)) }],
    };
    const followingOn = wanted.filter(({ followsOn }) => followsOn);
    return {
      ...planStages(creating, ...attaching.map(({ work }) => work)),
      title: `Import ${countWithNoun(wanted.length, 'volume')}`,
      doubt: attaching.find(({ doubt }) => doubt)?.doubt,
      parts: [
        factList({ Size: `${formatSize(sumOf(wanted, ({ size }) => size))} in all`, On: joinAsShortList(systems) }),
        ...describeImportRows(source, entries, {
          Size: sizeColumn(({ size }) => size),
          Pool: ({ pool }) => displayName(POOL_KIND, pool),
          'Attach to': attachedTo,
          ...(attaching.length > 0 && { LUN: ({ lun }) => lun?.toString() }),
          ...(wanted.some(({ saving }) => saving) && {
            'Data saving': ({ saving }) => saving && DATA_SAVING_NAMES[saving],
          }),
        }),
        ...(followingOn.length > 0
          ? [
              warning(
                `Lower numbers are in use, so numbering begins at ${shortListOfRowNames(followingOn)}. Check that this sheet has not been imported before.`,
              ),
            ]
          : []),
        ...effects(wanted),
      ],
      // The attach stages give these again, also those that there was no room to show.
      warnings: warningTextsToCompare(wanted.flatMap(({ paths }) => paths?.parts ?? [])),
      target: countWithNoun(wanted.length, 'volume'),
      names: unique([...wanted.map(({ name }) => name), ...pools.map(({ label }) => label)]),
      resources: [
        ...wanted.map(({ name }) => `the name ${name.toLowerCase()} on ${systemId}`),
        ...attaching.flatMap(({ resources }) => resources),
      ],
      basis: {
        'The list of volumes that HID has already': shortListOfRowNames(entries.filter(({ existing }) => existing)),
        ...Object.fromEntries(pools.map((pool) => [`The name of pool ${uniqueKey(POOL_KIND, pool)}`, pool.label])),
        ...serverIdentityFacts(unique(wanted.flatMap(({ servers }) => servers))),
      },
      choices: sheetAsArgs(withChoicesKept(source, entries)),
      check: 'volume list',
      createsOn: systemId,
      itemised: true,
      memo: entries.map((entry) => ({
        row: entry.row,
        name: entry.name,
        step: step(entry),
        systemId: entry.pool.systemId,
        serverIds: entry.existing ? [] : entry.servers.map(({ id }) => id),
      })),
    };
  },

  async report(entries, { reader, finder }, _created, steps) {
    const servers = await finder.all(SERVER_KIND);
    const results = await Promise.all(
      groupedBy(entries, ({ systemId }) => systemId).map(async (group) => {
        const [{ systemId }] = group;
        const serverIds = new Set(group.flatMap((entry) => entry.serverIds));
        const involved = servers.filter(({ id }) => serverIds.has(id));
        const attachments = await readServerAttachments(reader, systemId, involved);
        const volumes = await reader.list(volumeApi.list(systemId), 'volume');
        const ids = new Map(volumes.map(({ label, id }) => [label.toLowerCase(), id]));
        return group.map(({ row, name, step, serverIds }) => {
          const id = ids.get(name.toLowerCase());
          if (step === undefined) return { row, name, id, result: SKIPPED_ROW_RESULT };
          if (id === undefined || ['failed', 'not sent'].includes(steps[step]?.state ?? ''))
            return { row, name, id: undefined, result: describeRowFailure(name, steps[step]) };
          const luns = attachments
            .of(id)
            .map(({ server, volume }) => `LUN ${attachedLuns(volume).join('/')} on ${server.name}`);
          const lacking = attachments.doubt
            ? 'attachment unknown'
            : luns.length > 0
              ? 'partly attached'
              : 'not attached';
          return {
            row,
            name,
            id,
            result: ['created', ...(luns.length < serverIds.length ? [lacking] : []), ...luns].join(', '),
          };
        });
      }),
    );
    return [
      table(
        results.flat().sort((a, b) => a.row - b.row),
        {
          Row: numberColumn(({ row }) => row),
          Name: ({ name }) => name,
          Id: ({ id }) => id && `${id} (${formatLdevId(id)})`,
          Result: ({ result }) => result,
        },
      ),
      ...describeWwidEndings(
        results
          .flat()
          .flatMap(({ id, name, result }) => (id && result !== SKIPPED_ROW_RESULT ? { id, label: name } : [])),
      ),
    ];
  },
});
