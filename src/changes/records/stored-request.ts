import { compiledSchema } from '../../runtime/compiled-schema.ts';
import { type ChangeRequest, changeRequestSchema } from '../change.ts';
import { correctFirstReleasePlan } from './first-release-plans.ts';

// The database and the audit log keep a call's job hint under the key "clue".

export const toStoredRequest = (request: ChangeRequest): unknown => ({
  ...request,
  plan: { ...request.plan, calls: request.plan.calls.map(({ jobHint, ...call }) => ({ ...call, clue: jobHint })) },
});

const changeRequest = compiledSchema(changeRequestSchema);

const MOST_REMEMBERED = 16;
/** A request never changes, and one of 500 calls is loaded several times for each of them. */
const parsedRequests = new Map<string, { json: string; request: ChangeRequest }>();

export function parseStoredRequest(changeId: string, json: string): ChangeRequest {
  const known = parsedRequests.get(changeId);
  if (known?.json === json) return known.request;
  const request = parseRequest(json);
  if (parsedRequests.size >= MOST_REMEMBERED) parsedRequests.clear();
  parsedRequests.set(changeId, { json, request });
  return request;
}

function parseRequest(json: string): ChangeRequest {
  const stored = JSON.parse(json);
  for (const call of stored.plan.calls) call.jobHint = call.clue;
  const request = changeRequest.parse(stored);
  if (request.plan.format > 1) return request;
  correctFirstReleasePlan(request.command, request.plan);
  // Its attach left the LUN to HID, and that is what was agreed.
  if (request.command === 'volume attach' && !request.boundArgs.lun) request.boundArgs.anyLun = ['true'];
  return request;
}
