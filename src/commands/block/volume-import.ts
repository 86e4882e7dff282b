import { z } from 'zod';
import { facts, footnote, type Part, table } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize } from '../../basics/sizes.ts';
import { plain } from '../../basics/text.ts';
import { count, listOf, unique } from '../../basics/words.ts';
import type { Call } from '../../changes/plan.ts';
import { ldev, volumeApi } from '../../hid/api/volumes.ts';
import { attachmentsOn, lunsOf } from '../../inventory/attachments.ts';
import { keyOf, nameOf, POOL, SERVER } from '../../inventory/kinds.ts';
import { change } from '../command.ts';
import { systemFlag } from '../fields/references.ts';
import { entryMemo, inBatches, namesIn, newAmong, rowParts, SKIPPED, setbackOf, stepOf } from '../imports/showing.ts';
import { boundToRows, sourceFields, sourceIn, templateFor } from '../imports/source.ts';
import { sizeColumn, sum } from '../listing.ts';
import { SAVING_NAMES } from './data-saving.ts';
import { serverBasis } from './paths.ts';
import { effectOn } from './pool-effect.ts';
import { checkVolumeRows, VOLUME_ROW, type VolumeEntry } from './volume-rows.ts';

/** A change's calls must all leave within two minutes of its last check. */
const MOST_GROUPS = 100;
const MOST_NOTES = 12;

function groupedBy<T>(items: T[], key: (item: T) => string): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) if (!groups.get(key(item))?.push(item)) groups.set(key(item), [item]);
  return [...groups.values()];
}

/** One call makes any number of volumes, so long as they are on one system and go to the same servers. */
function callFor(batch: VolumeEntry[], { pool, paths }: VolumeEntry): Call {
  const volumes = batch.map((each) => ({
    poolId: each.pool.id,
    label: each.name,
    size: each.size,
    saving: each.saving,
  }));
  return {
    title: `Create ${namesIn(batch, 3)}`,
    write: volumeApi.createEach(pool.systemId, volumes, paths?.attaching),
    clue: { verb: 'creat', names: batch.map((each) => each.name) },
  };
}

function attachedTo({ servers, paths }: VolumeEntry): string {
  const { hostMode, zoning, sameLuns } = paths?.attaching ?? {};
  const how = [hostMode, zoning && 'zoned', sameLuns && 'same LUNs'].filter(Boolean).join(', ');
  return servers.map(({ name }) => name).join(', ') + (how && ` (${how})`);
}

/** Warnings come first, so that they are the last to be left out. */
function effects(wanted: VolumeEntry[]): Part[] {
  const onPools = groupedBy(wanted, ({ pool }) => keyOf(POOL, pool)).flatMap((group) =>
    effectOn(group[0].pool, { subscribed: sum(group, ({ size }) => size) }),
  );
  const all = [...onPools, ...wanted.flatMap(({ paths }) => paths?.parts ?? [])];
  const warnings = [
    ...new Map(all.flatMap((part) => (part.kind === 'warning' ? [[plain(part.text), part]] : []))).values(),
  ];
  const notes = [...warnings, ...onPools.filter(({ kind }) => kind === 'facts')];
  const rest = notes.length - MOST_NOTES;
  return [
    ...notes.slice(0, MOST_NOTES),
    ...(rest > 0 ? [footnote(`Not shown: ${count(rest, 'more note')} on pools and paths.`)] : []),
  ];
}

export const volumeImport = change({
  name: 'volume import',
  summary: 'Create volumes from a spreadsheet, and attach them',
  roles: ['storage'],
  risk: 'change',
  fields: { ...sourceFields(VOLUME_ROW), system: systemFlag },
  oneOf: ['file', 'rows'],
  template: templateFor(VOLUME_ROW, { name: 'example_data1', size: '500 GiB', pool: 'gold-1', attach: 'db-1, db-2' }),
  memo: z.array(entryMemo.extend({ systemId: z.string(), serverIds: z.array(z.string()) })),

  async plan(values, scope) {
    const source = sourceIn(values);
    const entries = await checkVolumeRows(source, values.system?.id, scope);
    const wanted = newAmong(entries);
    const groups = groupedBy(wanted, ({ pool, paths }) => JSON.stringify([pool.systemId, paths?.attaching]));
    if (groups.length > MOST_GROUPS) {
      throw new Refusal(
        `These volumes go to ${groups.length} different sets of servers, and one import takes ${MOST_GROUPS}. Split the sheet by server.`,
      );
    }
    const batches = groups.flatMap((group) => inBatches(group).map((batch) => ({ batch, like: group[0] })));
    const step = stepOf(batches.map(({ batch }) => batch));
    const systems = unique(wanted.map(({ pool }) => pool.systemId));
    // The audit log files a change's new volumes under one system.
    if (systems.length > 1) {
      const stray = wanted.find(({ pool }) => pool.systemId !== systems[0]);
      throw new Refusal(
        `Row ${stray?.row}, Pool: It is on ${systems[1]}, and the rows above it are on ${systems[0]}. Import each system's rows by themselves.`,
      );
    }
    const pools = unique(wanted.map(({ pool }) => pool));
    // The pool that was chosen for a tier is kept, though another may be emptier by the time of sending.
    const chosen = new Map(entries.map(({ row, pool }) => [row, keyOf(POOL, pool)]));
    const rows = source.rows.map(({ number, cells }) => ({
      number,
      cells: { ...cells, pool: chosen.get(number) ?? '' },
    }));
    return {
      title: `Import ${count(wanted.length, 'volume')}`,
      parts: [
        facts({ Size: `${formatSize(sum(wanted, ({ size }) => size))} in all`, On: listOf(systems) }),
        ...rowParts(source, entries, {
          Size: sizeColumn(({ size }) => size),
          Pool: ({ pool }) => nameOf(POOL, pool),
          'Attach to': attachedTo,
          ...(wanted.some(({ saving }) => saving) && { 'Data saving': ({ saving }) => saving && SAVING_NAMES[saving] }),
        }),
        ...effects(wanted),
      ],
      calls: batches.map(({ batch, like }) => callFor(batch, like)),
      target: count(wanted.length, 'volume'),
      names: unique([...wanted.map(({ name }) => name), ...pools.map(({ label }) => label)]),
      resources: wanted.map(({ name, pool }) => `the name ${name.toLowerCase()} on ${pool.systemId}`),
      basis: {
        'The list of volumes that HID has already': namesIn(entries.filter(({ existing }) => existing)),
        ...Object.fromEntries(pools.map((pool) => [`The name of pool ${keyOf(POOL, pool)}`, pool.label])),
        ...serverBasis(unique(wanted.flatMap(({ servers }) => servers))),
      },
      choices: boundToRows({ ...source, rows }),
      check: 'volume list',
      createsOn: systems[0],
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
    const servers = await finder.all(SERVER);
    const results = await Promise.all(
      groupedBy(entries, ({ systemId }) => systemId).map(async (group) => {
        const [{ systemId }] = group;
        const serverIds = new Set(group.flatMap((entry) => entry.serverIds));
        const involved = servers.filter(({ id }) => serverIds.has(id));
        const attachments = await attachmentsOn(reader, systemId, involved);
        const volumes = await reader.list(volumeApi.list(systemId), 'volume');
        const ids = new Map(volumes.map(({ label, id }) => [label.toLowerCase(), id]));
        return group.map(({ row, name, step, serverIds }) => {
          const id = ids.get(name.toLowerCase());
          if (step === undefined) return { row, name, id, result: SKIPPED };
          if (id === undefined || ['failed', 'not sent'].includes(steps[step]?.state ?? ''))
            return { row, name, id: undefined, result: setbackOf(name, steps[step]) };
          const luns = attachments
            .of(id)
            .map(({ server, volume }) => `LUN ${lunsOf(volume).join('/')} on ${server.name}`);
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
          Row: { value: ({ row }) => row, show: String },
          Name: ({ name }) => name,
          Id: ({ id }) => id && `${id} (${ldev(id)})`,
          Result: ({ result }) => result,
        },
      ),
    ];
  },
});
