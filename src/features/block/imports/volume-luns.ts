import { readServerAttachments } from '../../../inventory/attachments.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import { Refusal } from '../../../text/refusal.ts';
import { unique } from '../../../text/words.ts';
import { planAttachNewVolumesAtLuns } from '../volumes/paths/attach-new-at-luns.ts';
import { chooseLuns } from '../volumes/paths/lun-numbers.ts';
import type { PlannedImportVolume } from './volume-rows.ts';

const MOST_IN_RUN = 100;
const MOST_RUNS = 100;

/** HID could give a row without a LUN the one that a later stage needs. So on those servers, every row gets one here. */
export async function chooseMissingLuns(reader: InventoryReader, systemId: string, rows: PlannedImportVolume[]) {
  const numbered = new Set(rows.filter(({ lun }) => lun !== undefined));
  const given = numbered.size;
  for (let before = 0; before < numbered.size; ) {
    before = numbered.size;
    const ids = new Set([...numbered].flatMap(({ servers }) => servers.map(({ id }) => id)));
    for (const row of rows) if (row.servers.some(({ id }) => ids.has(id))) numbered.add(row);
  }
  if (numbered.size === given) return;
  const all = rows.filter((row) => numbered.has(row));
  const onServers = await readServerAttachments(reader, systemId, unique(all.flatMap(({ servers }) => servers)));
  const wantedLuns = all.map(({ name, servers, lun }) => ({ volume: { id: 'new', label: name }, servers, lun }));
  const { luns } = chooseLuns(wantedLuns, onServers);
  for (const [index, row] of all.entries()) row.lun = luns[index];
}

/** A stage is checked as one `volume attach`, which takes one set of servers and LUNs that follow one another. */
export async function planImportAttachStages(reader: InventoryReader, systemId: string, rows: PlannedImportVolume[]) {
  const numbered = rows.flatMap(({ lun, paths, ...row }) => (lun !== undefined && paths ? { ...row, lun, paths } : []));
  const runs: (typeof numbered)[] = [];
  for (const group of groupedBy(numbered, ({ paths }) => JSON.stringify(paths.attaching))) {
    let run: typeof numbered = [];
    for (const row of group.toSorted((a, b) => a.lun - b.lun)) {
      if (run.at(-1)?.lun !== row.lun - 1 || run.length === MOST_IN_RUN) {
        run = [];
        runs.push(run);
      }
      run.push(row);
    }
  }
  if (runs.length > MOST_RUNS)
    throw new Refusal(
      `These LUNs make ${runs.length} separate runs of numbers, and one import takes ${MOST_RUNS}. Split the sheet by server.`,
    );
  const stages = [];
  for (const run of runs) {
    const [first] = run;
    if (!first) continue;
    const { servers, lun: firstLun, paths } = first;
    const labels = run.map(({ name }) => name);
    const { attaching: options, args } = paths;
    stages.push(
      await planAttachNewVolumesAtLuns(reader, { systemId, labels, namesakes: [], servers, firstLun, options, args }),
    );
  }
  return stages;
}
