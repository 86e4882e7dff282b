import { volumesOrderedBy } from '../../hid/api/volume-calls.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import { parseVolumeResourceId } from '../../inventory/volume-ids.ts';
import { MINUTE } from '../../runtime/clock.ts';
import { type Change, resourceIdsOfVolumesCreatedBy } from '../change.ts';
import { resourceUnderLock } from '../guards/locks.ts';
import type { Plan } from '../plan.ts';
import { stepsOfCurrentStage } from '../stages.ts';
import type { RememberedVolume } from './volume-identity.ts';

// A plan remembers its volumes in these facts of its basis.

export const volumeNameFact = ({ id }: Pick<Volume, 'id'>): string => `The name of volume ${id}`;
export const volumeSizeFact = (id: string): string => `The size of volume ${id}`;
export const volumePoolFact = (id: string): string => `The pool of volume ${id}`;
export const volumeDataFact = (id: string): string => `Volume ${id}`;

/** A plan's volumes as it saw them. Of their used space, it knows only whether there was any. */
export function volumesRememberedIn({ resources, basis, holdingData }: Plan): RememberedVolume[] {
  const holding = new Set(holdingData);
  return resources
    .flatMap((resource) => parseVolumeResourceId(resourceUnderLock(resource)) ?? [])
    .flatMap(({ systemId, id }) => {
      const where = volumeNameFact({ id }) in basis ? '' : ` on ${systemId}`;
      const label = basis[volumeNameFact({ id }) + where];
      const bytes = /(\d+) bytes/.exec(basis[volumeSizeFact(id) + where] ?? '')?.[1];
      if (label === undefined || bytes === undefined) return [];
      const poolId = basis[volumePoolFact(id) + where] || undefined;
      return {
        systemId,
        id,
        label,
        size: Number(bytes),
        poolId,
        used: Number(holding.has(volumeDataFact(id) + where)),
      };
    });
}

/** A new volume may report some used space of its own, so data in one counts against it only after this long. */
const TIME_TO_FILL = 10 * MINUTE;
/** An array may round a size to its own units. */
const LARGEST_ROUNDING = 64 * 2 ** 20;

/**
 * A stage that attaches new volumes is planned by their names, since they had no ids when it was agreed. This says why
 * the volumes that those names now find may not be the ones that the change made.
 */
export function differencesFromCreatedVolumes(change: Change, current: Plan, now: number): string[] {
  if (change.request.plan.createsOn === undefined) return [];
  const creating = stepsOfCurrentStage(change, 0).filter(({ sentAt }) => sentAt !== undefined);
  const created = new Set(resourceIdsOfVolumesCreatedBy(change));
  const knowsIds = creating.every(({ findings }) => findings.createdVolumeIds.length > 0);
  const areNew = knowsIds && creating.every(({ sentAt = 0 }) => now - sentAt < TIME_TO_FILL);
  const found = current.resources.filter(parseVolumeResourceId);
  const ordered = creating.flatMap(({ call }) => volumesOrderedBy(call.write));
  const unlike = volumesRememberedIn(current).filter(
    ({ size = 0, poolId }) =>
      !ordered.some(
        (order) => Math.abs(order.capacity - size) <= LARGEST_ROUNDING && (poolId ?? order.poolId) === order.poolId,
      ),
  );
  return [
    ...unlike.map(({ label }) => `${label} has another size or pool than the volume that this change created.`),
    ...found.flatMap((resource) =>
      knowsIds && !created.has(resource)
        ? `The name now belongs to ${resource}, which this change did not create.`
        : [],
    ),
    ...(areNew ? [] : current.holdingData).map(
      (volume) => `${volume} holds data, so it may not be the one that this change created.`,
    ),
  ];
}
