import { loadLastAuditSeq } from '../../audit/record.ts';
import { inBatches } from '../../runtime/grouping.ts';
import { randomId } from '../../runtime/ids.ts';
import { ignoreCouldNotCheck } from '../../text/refusal.ts';
import { channelLink, type RichText, richText } from '../../text/rich-text.ts';
import type { Change, ChangeRequest } from '../change.ts';
import { loadUpcomingFreezeWarnings, requireNoFreeze } from '../guards/freezes.ts';
import { resourceUnderLock } from '../guards/locks.ts';
import type { PipelineServices } from '../pipeline-services.ts';
import type { Plan } from '../plan.ts';
import { ChangeEditor } from '../records/change-editor.ts';
import { loadNotesOnChangesUnderWay } from '../records/history.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { TIME_TO_CONFIRM_PLAN_MS } from './deadlines.ts';
import { readApproverWarnings } from './notify-approvers.ts';

const ROWS_PER_INSERT = 500;

export type UnpreparedChangeRequest = Omit<ChangeRequest, 'approvals' | 'confirmByName' | 'cardIn' | 'notices'> & {
  guarded: boolean;
};

/** Settles, before anything runs, who must agree to a change and where its card will live. */
export async function prepareChangeRequest(
  pipeline: PipelineServices,
  { guarded, ...proposal }: UnpreparedChangeRequest,
): Promise<ChangeRequest> {
  const { policy, store, clock } = pipeline;
  await requireNoFreeze(store.db, proposal, clock.now());
  // A requester always needs one Storage Administrator, who could make an unguarded change alone.
  const approvals = Math.max(proposal.selfService ? 1 : 0, guarded ? policy.approvals : 0);
  const cardIn = (approvals > 0 && policy.channel) || proposal.askedIn;
  const request = { ...proposal, approvals, confirmByName: guarded && approvals === 0, cardIn, notices: [] };

  const place = await pipeline.workspace.place(cardIn).catch(ignoreCouldNotCheck);
  const notices: RichText[] = [
    ...(await loadUpcomingFreezeWarnings(store.db, proposal, clock.now())),
    ...(
      await loadNotesOnChangesUnderWay(
        store.db,
        touchedBy(proposal.plan),
        ({ id }) => !proposal.plan.takesBack.some(({ changeId }) => changeId === id),
        ({ id }) => !proposal.selfService || id === proposal.requester.id,
      )
    ).map((line) => richText`Also pending on this: ${line}`),
  ];
  const copied = await isCardHiddenFromRequester(pipeline, request);
  const copyPlace = copied ? await pipeline.workspace.place(request.askedIn).catch(ignoreCouldNotCheck) : undefined;
  if (copied)
    notices.push(
      richText`${channelLink(cardIn)} is private, so ${request.requester.name} gets a copy of the card where they asked.`,
    );
  if (place?.sharedOutside || copyPlace?.sharedOutside)
    notices.push('This channel is shared with another organisation, which will see the card.');
  if (place?.closed) notices.push(`The card will go to the requester's DM with hidbot: ${place.closed}.`);
  if (approvals > 0) notices.push(...(await readApproverWarnings(pipeline, request)));
  return { ...request, notices };
}

/** A lock claims only itself, but whoever sets one wants to know what is pending on its volume. */
const touchedBy = ({ resources, cutsOff }: Plan): string[] =>
  [...resources, ...cutsOff].flatMap((resource) => [resource, resourceUnderLock(resource)]);

/** Whether the card goes to a private channel that the requester is not in, so that they would never see the result. */
export async function isCardHiddenFromRequester(
  { workspace }: PipelineServices,
  { cardIn, askedIn, requester }: ChangeRequest,
): Promise<boolean> {
  if (cardIn === askedIn) return false;
  const place = await workspace.place(cardIn).catch(ignoreCouldNotCheck);
  if (!place?.private || place.closed) return false;
  return !(await workspace.membersOf(cardIn).catch(ignoreCouldNotCheck))?.includes(requester.id);
}

/** Stores a request as a planned change. The same `origin` again gives the change that it made the first time. */
export function storePlannedChange(
  { store, clock }: PipelineServices,
  request: ChangeRequest,
  origin: string,
): Promise<Change> {
  return store.transact(async (tx) => {
    const id = randomId(7);
    const now = clock.now();
    await tx
      .insertInto('changes')
      .values({
        id,
        origin,
        state: 'planned',
        command: request.command,
        title: request.plan.title,
        requester_id: request.requester.id,
        request: JSON.stringify(request),
        status: JSON.stringify({ expiresAt: now + TIME_TO_CONFIRM_PLAN_MS, plannedSeq: await loadLastAuditSeq(tx) }),
        created_at: now,
        moved_at: now,
        due_at: now + TIME_TO_CONFIRM_PLAN_MS,
      })
      .onConflict((conflict) => conflict.column('origin').doNothing())
      .execute();
    const stored = await tx.selectFrom('changes').select('id').where('origin', '=', origin).executeTakeFirstOrThrow();
    if (stored.id !== id) return loadChangeOrRefuse(tx, stored.id);

    const steps = request.plan.calls.map((_, position) => ({
      change_id: id,
      position,
      state: 'waiting',
      findings: '{}',
    }));
    for (const batch of inBatches(steps, ROWS_PER_INSERT)) await tx.insertInto('change_steps').values(batch).execute();
    const editor = new ChangeEditor(tx, await loadChangeOrRefuse(tx, id), now);
    await editor.addResources(request.plan.resources);
    await editor.record('planned', { by: request.requester, detail: request });
    return editor.change;
  });
}
