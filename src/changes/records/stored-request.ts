import { type ChangeRequest, changeRequestSchema } from '../change.ts';

/** In characters of JSON: room for hundreds of ordinary requests, or several of the largest. */
const MOST_REMEMBERED = 2_000_000;
/** A request never changes. A running one is loaded each second, and one of 500 calls several times for each call. */
const parsedRequests = new Map<string, { json: string; request: ChangeRequest }>();
let remembered = 0;

export function parseStoredRequest(changeId: string, json: string): ChangeRequest {
  const known = parsedRequests.get(changeId);
  if (known?.json === json) return known.request;
  const request = changeRequestSchema.parse(JSON.parse(json));
  if (remembered > MOST_REMEMBERED) {
    parsedRequests.clear();
    remembered = 0;
  }
  parsedRequests.set(changeId, { json, request });
  remembered += json.length;
  return request;
}
