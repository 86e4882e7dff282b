import type { ChangeEditor } from '../records/change-editor.ts';
import { idsOfDamagedChanges } from '../records/load.ts';
import { dependenciesOfNextCalls } from '../stages.ts';

/** Claims all of the change's resources, or none, so that two changes cannot each hold what the other needs. */
export async function claimResourcesOrNameBlocker(editor: ChangeEditor): Promise<string | undefined> {
  const { tx, change } = editor;
  const { resources } = dependenciesOfNextCalls(change);
  if (resources.length === 0) return undefined;
  await tx
    .insertInto('resource_claims')
    .values(resources.map((resource) => ({ resource, change_id: change.id })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  // A running change has no claim on a volume that it has just made, or on anything once it is checked again.
  const inUse = tx
    .selectFrom('change_resources')
    .innerJoin('changes', 'changes.id', 'change_resources.change_id')
    .select(['resource', 'change_id'])
    .where('state', '=', 'running');
  const blocker = await tx
    .selectFrom(tx.selectFrom('resource_claims').select(['resource', 'change_id']).unionAll(inUse).as('held'))
    .selectAll()
    .where('resource', 'in', resources)
    .where('change_id', '!=', change.id)
    // A damaged change will never end.
    .where('change_id', 'not in', idsOfDamagedChanges(tx))
    .executeTakeFirst();
  if (!blocker) return undefined;
  await editor.releaseClaims();
  return `change ${blocker.change_id}, which is acting on ${blocker.resource}`;
}
