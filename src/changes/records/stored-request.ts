import { type ChangeRequest, changeRequestSchema } from '../change.ts';
import { correctFirstReleasePlan } from './first-release-plans.ts';

// The database and the audit log keep a call's job hint under the key "clue".

export const toStoredRequest = (request: ChangeRequest): unknown => ({
  ...request,
  plan: { ...request.plan, calls: request.plan.calls.map(({ jobHint, ...call }) => ({ ...call, clue: jobHint })) },
});

export function parseStoredRequest(json: string): ChangeRequest {
  const stored = JSON.parse(json);
  for (const call of stored.plan.calls) call.jobHint = call.clue;
  const request = changeRequestSchema.parse(stored);
  if (request.plan.format === 1) correctFirstReleasePlan(request.command, request.plan);
  return request;
}
