import { z } from 'zod';
import { compileZodSchema } from '../../runtime/compile-zod-schema.ts';
import { precompiledQuery, type QueryParameter } from '../../store/precompiled-query.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { Refusal } from '../../text/refusal.ts';
import { quoteAndTruncate } from '../../text/words.ts';
import { type Change, changeStatusDetailsSchema, stepFindingsSchema } from '../change.ts';
import { CHANGE_STATES, STEP_STATES } from '../states.ts';
import { parseStoredRequest } from './stored-request.ts';

const changeState = z.enum(CHANGE_STATES);
const stepState = z.enum(STEP_STATES);
const changeStatus = compileZodSchema(changeStatusDetailsSchema);
const stepFindings = compileZodSchema(stepFindingsSchema);

const changeRows = precompiledQuery((db: ReadOnlyDb, ids: QueryParameter<string>[]) =>
  db.selectFrom('changes').selectAll().where('id', 'in', ids),
);
const stepRows = precompiledQuery((db: ReadOnlyDb, ids: QueryParameter<string>[]) =>
  db.selectFrom('change_steps').selectAll().where('change_id', 'in', ids).orderBy('position'),
);
const decisionRows = precompiledQuery((db: ReadOnlyDb, ids: QueryParameter<string>[]) =>
  db.selectFrom('change_decisions').selectAll().where('change_id', 'in', ids).orderBy('decided_at'),
);

/** The changes with these ids, in the same order. */
export async function loadChanges(db: ReadOnlyDb, ids: string[]): Promise<Change[]> {
  if (ids.length === 0) return [];
  const rows = await changeRows(db, ids);
  const steps = await stepRows(db, ids);
  const decisions = await decisionRows(db, ids);

  rows.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
  return rows.map((row) => {
    const request = parseStoredRequest(row.id, row.request);
    return {
      id: row.id,
      state: changeState.parse(row.state),
      request,
      status: changeStatus.parse(JSON.parse(row.status)),
      steps: steps
        .filter((step) => step.change_id === row.id)
        .flatMap((step) => {
          const call = request.plan.calls[step.position];
          if (!call) return [];
          const findings = stepFindings.parse(JSON.parse(step.findings));
          return {
            position: step.position,
            call: { ...call, write: findings.filledWrite ?? call.write },
            state: stepState.parse(step.state),
            jobId: step.job_id ?? undefined,
            sentAt: step.sent_at ?? undefined,
            findings,
          };
        }),
      decisions: decisions
        .filter((decision) => decision.change_id === row.id)
        .map(({ person_id, person_name, verdict, decided_at }) => ({
          person: { id: person_id, name: person_name },
          verdict,
          at: decided_at,
        })),
      createdAt: row.created_at,
      confirmedAt: row.confirmed_at ?? undefined,
      movedAt: row.moved_at,
      dueAt: row.due_at ?? undefined,
    };
  });
}

export async function loadChangeOrRefuse(db: ReadOnlyDb, id: string): Promise<Change> {
  const [change] = await loadChanges(db, [id]);
  if (!change) throw new Refusal(`There is no change ${quoteAndTruncate(id)}.`);
  return change;
}

/** The changes that a query for ids finds. */
export async function loadChangesByQuery(
  db: ReadOnlyDb,
  query: { execute(): Promise<{ id: string }[]> },
): Promise<Change[]> {
  const ids = (await query.execute()).map(({ id }) => id);
  return loadChanges(db, [...new Set(ids)]);
}
