import { readRows } from '../../store/readable-rows.ts';
import { Refusal } from '../../text/refusal.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { parseChangeStatus } from '../records/load.ts';

const MOST_PENDING = 100;

export async function requireUnderPendingLimit({ tx, change }: ChangeEditor): Promise<void> {
  const pending = await tx
    .selectFrom('changes')
    .select('status')
    .where('state', 'in', ['awaiting approval', 'ready'])
    .where('requester_id', '=', change.request.requester.id)
    .execute();
  // One that is past its first stage, such as a retirement, waits for nobody.
  const unbegun = readRows(pending, parseChangeStatus).filter(({ stage }) => stage === undefined);
  if (unbegun.length < MOST_PENDING) return;
  throw new Refusal(
    `You have reached the limit of ${MOST_PENDING} pending requests. Withdraw some, or wait for them to be decided.`,
  );
}
