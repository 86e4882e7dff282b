import { facts, paragraph, table } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say } from '../../basics/text.ts';
import { count } from '../../basics/words.ts';
import type { PlanDraft } from '../../changes/plan.ts';
import { type Drive, driveApi } from '../../hid/api/file/drives.ts';
import { DRIVE, FILE_POOL, FILE_SYSTEM } from '../../inventory/file-kinds.ts';
import { nameOf, resourceOf } from '../../inventory/kinds.ts';
import { change } from '../command.ts';
import { type Field, target } from '../fields/field.ts';
import { several } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { sizeColumn, sizeOrNothing } from '../listing.ts';
import { showCommand } from '../resources/reads.ts';
import { collection, homeFlags } from '../resources/resource.ts';
import { storageExposure } from './file-exposure.ts';
import { allOn, fileSystemsIn, indexOf, joinedList, namesOf } from './neighbours.ts';
import { atStake, servedFrom } from './outage.ts';
import { either, run, typed } from './wording.ts';

const MOST_DRIVES = 100;

const accessOf = (drive: Drive) => either(drive.allowed, 'allowed', 'denied');

const drives = collection('drive', DRIVE, {
  columns: {
    Id: (drive) => drive.id,
    Label: (drive) => drive.label,
    Size: sizeColumn((drive) => drive.capacity),
    Status: (drive) => drive.status,
    Access: accessOf,
    Rack: (drive) => drive.rack,
  },
  facts: (drive) => ({
    Id: drive.id,
    Size: sizeOrNothing(drive.capacity),
    Status: drive.status,
    Access: accessOf(drive),
    Rack: drive.rack,
    Cluster: drive.clusterId,
  }),
  identity: (drive) => ({ 'The label': drive.label, 'The rack': drive.rack }),
  next: (key, { allowed, poolId, clusterId }) => {
    if (poolId !== undefined)
      return [{ label: 'Its pool', line: `file-pool show ${encodeURIComponent(clusterId)}:${poolId}` }];
    return [
      allowed
        ? { label: 'New file pool', line: `file-pool create --drives ${key}` }
        : { label: 'Allow', line: `drive allow ${key}` },
    ];
  },
});

/** Several drives of one cluster. */
export const driveList = (offered: (drive: Drive) => boolean): Field<Drive[]> =>
  several(reference(DRIVE, { label: 'Drives', hint: 'Their ids or labels.' }, offered), MOST_DRIVES);

/** Shows the drives in a plan, and binds it to them: a drive's id can pass to another volume. */
export function usingDrives(chosen: Drive[]) {
  if (chosen.length === 0) throw new Refusal('Name at least one drive.', 'drives');
  const identities = chosen.map((drive) => [
    `The volume behind ${resourceOf(DRIVE, drive)}`,
    `${drive.label} in ${drive.rack}`,
  ]);
  return {
    parts: [table(chosen, drives.columns)],
    resources: chosen.map((drive) => resourceOf(DRIVE, drive)),
    basis: Object.fromEntries(identities),
  };
}

function accessPlan(verb: 'allow' | 'deny', chosen: Drive[]): PlanDraft {
  const using = usingDrives(chosen);
  const already = chosen.find(({ allowed }) => allowed === (verb === 'allow'));
  if (already)
    throw new Refusal(`Access to drive ${nameOf(DRIVE, already)} is already ${accessOf(already)}.`, 'drives');
  const clusterId = chosen[0]?.clusterId ?? '';
  const names = namesOf(DRIVE, chosen);
  const what = chosen.length === 1 ? `drive ${names.join()}` : count(chosen.length, 'drive');
  const title = `${verb === 'allow' ? 'Allow' : 'Deny'} access to ${what} on ${clusterId}`;
  return {
    ...using,
    title,
    calls: [{ title, write: driveApi[verb](clusterId, chosen), clue: { verb: `${verb}|access`, names } }],
    target: chosen.length === 1 ? names.join() : what,
    check: 'drive list',
  };
}

export const DRIVE_COMMANDS = [
  joinedList(drives, {
    summary: "List the system drives: the arrays' volumes that a cluster can see",
    empty: "Attach volumes to the cluster's nodes, and they appear here.",
    async columns(scope) {
      const pools = await indexOf(FILE_POOL, scope);
      return { Pool: (drive) => pools.name(drive.clusterId, drive.poolId), Cluster: (drive) => drive.clusterId };
    },
  }),

  showCommand(drives, {
    summary: 'Show a system drive',
    example: '6',
    more: async ({ clusterId, poolId }, scope) => [
      facts({ 'File pool': (await indexOf(FILE_POOL, scope)).name(clusterId, poolId) ?? 'none' }),
    ],
  }),

  change({
    name: 'drive allow',
    summary: 'Let a cluster use system drives',
    example: '12 13 14 15',
    roles: ['storage'],
    risk: 'change',
    fields: { drives: target(driveList(({ allowed }) => !allowed)), ...homeFlags(DRIVE) },
    async plan(values, scope) {
      const plan = accessPlan('allow', values.drives);
      const pooled = values.drives.filter(({ poolId }) => poolId !== undefined);
      const fileSystems = pooled[0] ? await allOn(FILE_SYSTEM, scope, pooled[0].clusterId) : [];
      const onDrives = fileSystems.filter(({ poolId }) => pooled.some((drive) => drive.poolId === poolId));
      const { parts, basis, guarded } = await storageExposure(onDrives, scope);
      return { ...plan, parts: [...plan.parts, ...parts], basis: { ...plan.basis, ...basis }, guarded };
    },
  }),

  change({
    name: 'drive deny',
    summary: 'Stop a cluster from using system drives that are in no pool',
    example: '10 11',
    roles: ['storage'],
    risk: 'guarded',
    fields: {
      drives: target(driveList(({ allowed, poolId }) => allowed !== false && poolId === undefined)),
      ...homeFlags(DRIVE),
    },
    async plan(values, scope) {
      const plan = accessPlan('deny', values.drives);
      const pooled = values.drives.find(({ poolId }) => poolId !== undefined);
      if (!pooled)
        return { ...plan, parts: [...plan.parts, paragraph('No file pool, share or export depends on them.')] };
      const pool = await scope.finder.find(FILE_POOL, pooled.poolId ?? '');
      const stake = atStake(await servedFrom(scope, await fileSystemsIn(pool, scope)));
      const whole = run(`file-pool deny ${typed(FILE_POOL, pool)}`);
      throw new Refusal(
        say`Drive ${nameOf(DRIVE, pooled)} is in file pool ${pool.label}, so it can be denied only with the whole pool: ${whole}.${stake}`,
        'drives',
      );
    },
  }),
];
