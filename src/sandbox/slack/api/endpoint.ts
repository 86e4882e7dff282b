import type { IncomingMessage, ServerResponse } from 'node:http';
import { z } from 'zod';
import { readRequestBody } from '../../http.ts';
import { parseJsonOrKeepText, SlackApiError, SlackRuleViolation } from '../refusal.ts';
import type { WebApiArgs, WebApiCall } from '../workspace/activity.ts';
import type { SlackFailureMode } from '../workspace/faults.ts';
import { RateLimitedError } from '../workspace/rate-limiter.ts';
import { RESPONSE_URL_PATH } from '../workspace/response-urls.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { isFileHostPath, serveFiles } from './file-host.ts';
import { callWebApi } from './web-api.ts';

export const API_PATH = '/api/';
const RESPONSE_URL = 'response_url';

/** The arguments that a form carries as JSON. */
const STRUCTURED = new Set(['blocks', 'view', 'message', 'metadata', 'files']);

const jsonArgs = z.record(z.string(), z.unknown());

interface Reply {
  status: number;
  body: object;
  headers?: Record<string, string>;
  error?: string;
}

type Outcome = Reply | { dropped: true; error: string };

/** Serves the Web API and the response URLs, with any injected fault, and records each call. */
export async function serveWebApi(
  workspace: Workspace,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { activity, faults } = workspace;
  const url = new URL(request.url ?? '/', workspace.origin);
  if (isFileHostPath(url.pathname) && workspace.files.origin === workspace.origin)
    return await serveFiles(workspace, request, response);
  const responding = url.pathname.startsWith(RESPONSE_URL_PATH);
  if (!responding && !url.pathname.startsWith(API_PATH)) {
    response.writeHead(404).end();
    return;
  }

  const sent = await readArgs(request, url);
  const { token: tokenArgument, ...args } = sent ?? {};
  const token = request.headers.authorization?.replace(/^Bearer /, '') ?? tokenArgument;
  const call: WebApiCall = { method: responding ? RESPONSE_URL : url.pathname.slice(API_PATH.length), args };
  const work = () => {
    if (!sent) throw new SlackRuleViolation('invalid_json');
    if (!responding) return callWebApi(workspace, call, token);
    workspace.responseUrls.use(url.pathname, args);
    return {};
  };

  activity.calls.push(call);
  const fault = faults.take(call);
  if (responding && typeof fault === 'object' && ('error' in fault || 'status' in fault))
    workspace.responseUrls.waste(url.pathname);
  const outcome = await withFault(fault, call, workspace, work);
  if (outcome.error) call.error = outcome.error;
  if ('dropped' in outcome) {
    response.destroy();
  } else {
    const headers = {
      'content-type': 'application/json; charset=utf-8',
      'x-oauth-scopes': workspace.scopes.join(','),
      date: new Date(workspace.now()).toUTCString(),
    };
    response.writeHead(outcome.status, { ...headers, ...outcome.headers }).end(JSON.stringify(outcome.body));
  }
  activity.wakeWaiters();
}

async function readArgs(request: IncomingMessage, url: URL): Promise<WebApiArgs | undefined> {
  const body = await readRequestBody(request);
  const fields = request.headers['content-type']?.includes('json')
    ? jsonArgs.safeParse(parseJsonOrKeepText(body || '{}')).data
    : Object.fromEntries([...url.searchParams, ...new URLSearchParams(body)]);
  const decode = ([name, value]: [string, unknown]) =>
    [name, STRUCTURED.has(name) && typeof value === 'string' ? parseJsonOrKeepText(value) : value] as const;
  return fields && Object.fromEntries(Object.entries(fields).map(decode));
}

async function withFault(
  fault: SlackFailureMode | undefined,
  call: WebApiCall,
  workspace: Workspace,
  work: () => object,
): Promise<Outcome> {
  const perform = () => attempt(call, workspace, work);
  if (fault === undefined) return perform();
  if (fault === 'reset') return { dropped: true, error: fault };
  if (fault === 'lose-reply') return { dropped: true, error: perform().error ?? fault };
  if ('error' in fault) return refusalReply(call, new SlackApiError(fault.error));
  if ('retryAfter' in fault) return refusalReply(call, new RateLimitedError(fault.retryAfter));
  if ('status' in fault) return { status: fault.status, body: { ok: false }, error: `http_${fault.status}` };

  const done = fault.when === 'after' ? perform() : undefined;
  workspace.activity.wakeWaiters();
  await Promise.allSettled([fault.hold]);
  return done ?? perform();
}

function attempt(call: WebApiCall, { activity }: Workspace, work: () => object): Reply {
  try {
    return { status: 200, body: { ok: true, ...work() } };
  } catch (error) {
    if (!(error instanceof SlackApiError)) throw error;
    if (error instanceof SlackRuleViolation) activity.recordViolation(`${call.method}: ${error.message}`);
    return refusalReply(call, error);
  }
}

function refusalReply(call: WebApiCall, refusal: SlackApiError): Reply {
  const { code: error, problems, details } = refusal;
  const body = { ok: false, error, ...details, response_metadata: { messages: problems } };
  if (refusal instanceof RateLimitedError)
    return { status: 429, headers: { 'retry-after': String(refusal.retryAfter) }, body, error };
  if (call.method !== RESPONSE_URL) return { status: 200, body, error };
  // A response URL, unlike the Web API, reports failure in its status.
  return { status: error.endsWith('_url') ? 404 : 400, body, error };
}
