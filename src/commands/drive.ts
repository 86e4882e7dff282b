import type { PlanDraft } from '../changes/plan.ts';
import { changeCommand } from '../command-kit/declaration.ts';
import { positional } from '../command-kit/fields/field.ts';
import { accessPointsOnFileSystems, describeSharesAtStake } from '../command-kit/file-storage/dependent-shares.ts';
import {
  bindPlanToDrives,
  describeDriveAccess,
  driveResource,
  drivesField,
} from '../command-kit/file-storage/drives.ts';
import { exposureOfAllowingDrives } from '../command-kit/file-storage/file-exposure.ts';
import {
  fileSystemsInFilePool,
  indexResourcesById,
  listCommandWithLookups,
  listOnParent,
  sortedDisplayNames,
} from '../command-kit/file-storage/related-resources.ts';
import { commandToRun, nameToType } from '../command-kit/file-storage/wording.ts';
import { showCommand } from '../command-kit/resources/reads.ts';
import { parentFields } from '../command-kit/resources/resource.ts';
import { type Drive, driveApi } from '../hid/api/file/drives.ts';
import { DRIVE, FILE_POOL, FILE_SYSTEM } from '../inventory/kinds/file-storage.ts';
import { displayName } from '../inventory/kinds/kind.ts';
import { facts, paragraph } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { say } from '../text/rich-text.ts';
import { countOf } from '../text/words.ts';

function accessPlan(verb: 'allow' | 'deny', chosen: Drive[]): PlanDraft {
  const using = bindPlanToDrives(chosen);
  const already = chosen.find(({ allowed }) => allowed === (verb === 'allow'));
  if (already)
    throw new Refusal(
      `Access to drive ${displayName(DRIVE, already)} is already ${describeDriveAccess(already)}.`,
      'drives',
    );
  const clusterId = chosen[0]?.clusterId ?? '';
  const names = sortedDisplayNames(DRIVE, chosen);
  const what = chosen.length === 1 ? `drive ${names.join()}` : countOf(chosen.length, 'drive');
  const title = `${verb === 'allow' ? 'Allow' : 'Deny'} access to ${what} on ${clusterId}`;
  return {
    ...using,
    title,
    calls: [{ title, write: driveApi[verb](clusterId, chosen), jobHint: { verb: `${verb}|access`, names } }],
    target: chosen.length === 1 ? names.join() : what,
    check: 'drive list',
  };
}

export const DRIVE_COMMANDS = [
  listCommandWithLookups(driveResource, {
    summary: "List the system drives: the arrays' volumes that a cluster can see",
    empty: "Attach volumes to the cluster's nodes, and they appear here.",
    async columns(scope) {
      const pools = await indexResourcesById(FILE_POOL, scope);
      return { Pool: (drive) => pools.name(drive.clusterId, drive.poolId), Cluster: (drive) => drive.clusterId };
    },
  }),

  showCommand(driveResource, {
    summary: 'Show a system drive',
    example: '6',
    more: async ({ clusterId, poolId }, scope) => [
      facts({ 'File pool': (await indexResourcesById(FILE_POOL, scope)).name(clusterId, poolId) ?? 'none' }),
    ],
  }),

  changeCommand({
    name: 'drive allow',
    summary: 'Let a cluster use system drives',
    example: '12 13 14 15',
    roles: ['storage'],
    risk: 'change',
    fields: { drives: positional(drivesField(({ allowed }) => !allowed)), ...parentFields(DRIVE) },
    async plan(values, scope) {
      const plan = accessPlan('allow', values.drives);
      const pooled = values.drives.filter(({ poolId }) => poolId !== undefined);
      const fileSystems = pooled[0] ? await listOnParent(FILE_SYSTEM, scope, pooled[0].clusterId) : [];
      const onDrives = fileSystems.filter(({ poolId }) => pooled.some((drive) => drive.poolId === poolId));
      const { parts, basis, guarded } = await exposureOfAllowingDrives(onDrives, scope);
      return { ...plan, parts: [...plan.parts, ...parts], basis: { ...plan.basis, ...basis }, guarded };
    },
  }),

  changeCommand({
    name: 'drive deny',
    summary: 'Stop a cluster from using system drives that are in no pool',
    example: '10 11',
    roles: ['storage'],
    risk: 'guarded',
    fields: {
      drives: positional(drivesField(({ allowed, poolId }) => allowed !== false && poolId === undefined)),
      ...parentFields(DRIVE),
    },
    async plan(values, scope) {
      const plan = accessPlan('deny', values.drives);
      const pooled = values.drives.find(({ poolId }) => poolId !== undefined);
      if (!pooled)
        return { ...plan, parts: [...plan.parts, paragraph('No file pool, share or export depends on them.')] };
      const pool = await scope.finder.find(FILE_POOL, pooled.poolId ?? '');
      const stake = describeSharesAtStake(
        await accessPointsOnFileSystems(scope, await fileSystemsInFilePool(pool, scope)),
      );
      const whole = commandToRun(`file-pool deny ${nameToType(FILE_POOL, pool)}`);
      throw new Refusal(
        say`Drive ${displayName(DRIVE, pooled)} is in file pool ${pool.label}, so it can be denied only with the whole pool: ${whole}.${stake}`,
        'drives',
      );
    },
  }),
];
