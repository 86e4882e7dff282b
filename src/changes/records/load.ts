import { z } from 'zod';
import { readRow, readRows, requireSoundValues } from '../../store/readable-rows.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import type { Tables } from '../../store/tables.ts';
import { Refusal } from '../../text/refusal.ts';
import { quoteAndTruncate } from '../../text/words.ts';
import { type Change, type ChangeStatusDetails, changeStatusDetailsSchema, stepFindingsSchema } from '../change.ts';
import { CHANGE_STATES, STEP_STATES } from '../states.ts';
import { parseStoredRequest } from './stored-request.ts';

const changeState = z.enum(CHANGE_STATES);
const stepState = z.enum(STEP_STATES);

const verdict = z.enum(['approved', 'rejected']);

export interface StoredChange {
  row: Tables['changes'];
  steps: Tables['change_steps'][];
  decisions: Tables['change_decisions'][];
}

export const parseChangeStatus = ({ status }: { status: string }): ChangeStatusDetails =>
  changeStatusDetailsSchema.parse(JSON.parse(status));

/** Throws if any of the change's rows is damaged. */
export function parseStoredChange({ row, steps, decisions }: StoredChange): Change {
  for (const each of [row, ...steps, ...decisions]) requireSoundValues(each);
  const request = parseStoredRequest(row.id, row.request);
  return {
    id: row.id,
    state: changeState.parse(row.state),
    request,
    status: parseChangeStatus(row),
    steps: request.plan.calls.map((call, position) => {
      const step = steps[position];
      if (step?.position !== position) throw new Error(`its step ${position} is missing`);
      const findings = stepFindingsSchema.parse(JSON.parse(step.findings));
      return {
        position,
        call: { ...call, write: findings.filledWrite ?? call.write },
        state: stepState.parse(step.state),
        jobId: step.job_id ?? undefined,
        sentAt: step.sent_at ?? undefined,
        findings,
      };
    }),
    decisions: decisions.map((decision) => ({
      person: { id: decision.person_id, name: decision.person_name },
      verdict: verdict.parse(decision.verdict),
      at: decision.decided_at,
    })),
    createdAt: row.created_at,
    confirmedAt: row.confirmed_at ?? undefined,
    movedAt: row.moved_at,
    dueAt: row.due_at ?? undefined,
  };
}

export async function loadStoredChanges(db: ReadOnlyDb, ids: string[]): Promise<StoredChange[]> {
  if (ids.length === 0) return [];
  const rows = await db.selectFrom('changes').selectAll().where('id', 'in', ids).execute();
  const steps = await db
    .selectFrom('change_steps')
    .selectAll()
    .where('change_id', 'in', ids)
    .orderBy('position')
    .execute();
  const decisions = await db
    .selectFrom('change_decisions')
    .selectAll()
    .where('change_id', 'in', ids)
    .orderBy('decided_at')
    .execute();
  return rows
    .sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id))
    .map((row) => ({
      row,
      steps: steps.filter((step) => step.change_id === row.id),
      decisions: decisions.filter((decision) => decision.change_id === row.id),
    }));
}

/** The changes with these ids, in the same order, leaving out any that is damaged. */
export const loadChanges = async (db: ReadOnlyDb, ids: string[]): Promise<Change[]> =>
  readRows(await loadStoredChanges(db, ids), parseStoredChange);

export async function loadChangeOrRefuse(db: ReadOnlyDb, id: string): Promise<Change> {
  const [stored] = await loadStoredChanges(db, [id]);
  if (!stored) throw new Refusal(`There is no change ${quoteAndTruncate(id)}.`);
  const change = readRow(stored, parseStoredChange);
  if (change) return change;
  throw new Refusal(`The record of change ${id} is damaged, so hidbot has set it aside and sends nothing more for it.`);
}

/** A subquery for the changes that have been set aside. */
export const idsOfDamagedChanges = (db: ReadOnlyDb) =>
  db.selectFrom('damaged_rows').select('row_key').where('table_name', '=', 'changes');

/** The changes that a query for ids finds. */
export async function loadChangesByQuery(
  db: ReadOnlyDb,
  query: { execute(): Promise<{ id: string }[]> },
): Promise<Change[]> {
  const ids = (await query.execute()).map(({ id }) => id);
  return loadChanges(db, [...new Set(ids)]);
}
