import { type ChangeRequest, changeRequestSchema } from '../change.ts';
import { correctFirstReleasePlan } from './first-release-plans.ts';

// The database and the audit log keep a call's job hint under the key "clue".

export const toStoredRequest = (request: ChangeRequest): unknown => ({
  ...request,
  plan: { ...request.plan, calls: request.plan.calls.map(({ jobHint, ...call }) => ({ ...call, clue: jobHint })) },
});

/** In characters of JSON: room for hundreds of ordinary requests, or several of the largest. */
const MOST_REMEMBERED = 2_000_000;
/** A request never changes. A running one is loaded each second, and one of 500 calls several times for each call. */
const parsedRequests = new Map<string, { json: string; request: ChangeRequest }>();
let remembered = 0;

export function parseStoredRequest(changeId: string, json: string): ChangeRequest {
  const known = parsedRequests.get(changeId);
  if (known?.json === json) return known.request;
  const request = parseRequest(json);
  if (remembered > MOST_REMEMBERED) {
    parsedRequests.clear();
    remembered = 0;
  }
  parsedRequests.set(changeId, { json, request });
  remembered += json.length;
  return request;
}

function parseRequest(json: string): ChangeRequest {
  const stored = JSON.parse(json);
  for (const call of stored.plan.calls) call.jobHint = call.clue;
  const request = changeRequestSchema.parse(stored);
  if (request.plan.format > 1) return request;
  correctFirstReleasePlan(request.command, request.plan);
  // Its attach left the LUN to HID, and that is what was agreed.
  if (request.command === 'volume attach' && !request.boundArgs.lun) request.boundArgs.anyLun = ['true'];
  return request;
}
