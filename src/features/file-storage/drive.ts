import type { PlanDraft } from '../../changes/plan.ts';
import { defineChangeCommand } from '../../command-kit/declaration.ts';
import { positional } from '../../command-kit/fields/field.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';
import { fieldsThatChooseParents } from '../../command-kit/resources/resource.ts';
import { type Drive, driveApi } from '../../hid/api/file-storage/drives.ts';
import { DRIVE_KIND, FILE_POOL_KIND, FILE_SYSTEM_KIND } from '../../inventory/kinds/file-storage.ts';
import { displayName } from '../../inventory/kinds/kind.ts';
import { factList, paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { countWithNoun } from '../../text/words.ts';
import { assessExposureOfAllowingDrives } from './approval-for-exposing-files.ts';
import { describeSharesGoingOffline, readSharesAndExportsOnFileSystems } from './dependent-shares.ts';
import { describeDriveAccess, driveResource, drivesField, planDependenciesOnDrives } from './drives.ts';
import {
  defineListCommandWithLookups,
  listResourcesOfParent,
  readFileSystemsInFilePool,
  readResourcesIndexedById,
  sortedDisplayNames,
} from './related-resources.ts';
import { typeableNameOf } from './wording.ts';

function accessPlan(verb: 'allow' | 'deny', chosen: Drive[]): PlanDraft {
  const using = planDependenciesOnDrives(chosen);
  const already = chosen.find(({ allowed }) => allowed === (verb === 'allow'));
  if (already)
    throw new Refusal(
      `Access to drive ${displayName(DRIVE_KIND, already)} is already ${describeDriveAccess(already)}.`,
      'drives',
    );
  const clusterId = chosen[0]?.clusterId ?? '';
  const names = sortedDisplayNames(DRIVE_KIND, chosen);
  const what = chosen.length === 1 ? `drive ${names.join()}` : countWithNoun(chosen.length, 'drive');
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
  defineListCommandWithLookups(driveResource, {
    summary: "List the system drives: the arrays' volumes that a cluster can see",
    openToRequesters: true,
    empty: "Attach volumes to the cluster's nodes, and they appear here.",
    async columns(scope) {
      const pools = await readResourcesIndexedById(FILE_POOL_KIND, scope);
      return { Pool: (drive) => pools.name(drive.clusterId, drive.poolId), Cluster: (drive) => drive.clusterId };
    },
  }),

  defineShowCommand(driveResource, {
    summary: 'Show a system drive',
    openToRequesters: true,
    example: '6',
    more: async ({ clusterId, poolId }, scope) => [
      factList({
        'File pool': (await readResourcesIndexedById(FILE_POOL_KIND, scope)).name(clusterId, poolId) ?? 'none',
      }),
    ],
  }),

  defineChangeCommand({
    name: 'drive allow',
    summary: 'Let a cluster use system drives',
    example: '12 13 14 15',
    roles: ['storage'],
    risk: 'change',
    fields: { drives: positional(drivesField(({ allowed }) => !allowed)), ...fieldsThatChooseParents(DRIVE_KIND) },
    async plan(values, scope) {
      const plan = accessPlan('allow', values.drives);
      const pooled = values.drives.filter(({ poolId }) => poolId !== undefined);
      const fileSystems = pooled[0] ? await listResourcesOfParent(FILE_SYSTEM_KIND, scope, pooled[0].clusterId) : [];
      const onDrives = fileSystems.filter(({ poolId }) => pooled.some((drive) => drive.poolId === poolId));
      const { parts, basis, guarded } = await assessExposureOfAllowingDrives(onDrives, scope);
      return { ...plan, parts: [...plan.parts, ...parts], basis: { ...plan.basis, ...basis }, guarded };
    },
  }),

  defineChangeCommand({
    name: 'drive deny',
    summary: 'Stop a cluster from using system drives that are in no pool',
    example: '10 11',
    roles: ['storage'],
    risk: 'guarded',
    fields: {
      drives: positional(drivesField(({ allowed, poolId }) => allowed !== false && poolId === undefined)),
      ...fieldsThatChooseParents(DRIVE_KIND),
    },
    async plan(values, scope) {
      const plan = accessPlan('deny', values.drives);
      const pooled = values.drives.find(({ poolId }) => poolId !== undefined);
      if (!pooled)
        return { ...plan, parts: [...plan.parts, paragraph('No file pool, share or export depends on them.')] };
      const pool = await scope.finder.find(FILE_POOL_KIND, pooled.poolId ?? '');
      const stake = describeSharesGoingOffline(
        await readSharesAndExportsOnFileSystems(scope, await readFileSystemsInFilePool(pool, scope)),
      );
      const whole = commandToType(`file-pool deny ${typeableNameOf(FILE_POOL_KIND, pool)}`);
      throw new Refusal(
        richText`Drive ${displayName(DRIVE_KIND, pooled)} is in file pool ${pool.label}, so it can be denied only with the whole pool: ${whole}.${stake}`,
        'drives',
      );
    },
  }),
];
