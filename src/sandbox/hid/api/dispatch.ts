import type { IncomingHttpHeaders } from 'node:http';
import { mapObjectsDeeply } from '../dialects/json.ts';
import type { JobDefinition } from '../jobs/runner.ts';
import { reportOrErrorMessageBody } from '../reply-bodies/jobs.ts';
import type { SimulatorState } from '../simulator-state.ts';
import { OperationRefused } from '../state/estate.ts';
import { ConflictRefusal, HttpError, invalidFieldError } from './errors.ts';
import { type ApiReply, NO_CONTENT_REPLY, operationNameOfRoute, type Route } from './route.ts';
import { requireRouteFor } from './router.ts';
import { authenticateBasicHeader } from './sessions.ts';

/** `body` is undefined when `text` is empty or is not JSON. */
export type ApiRequest = { method: string; path: string; headers: IncomingHttpHeaders; text: string; body: unknown };

function checkBody(route: Route, { headers, text, body }: ApiRequest): void {
  if (!route.takesBody) {
    if (text !== '') throw invalidFieldError('body', 'this request takes none');
    return;
  }
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) {
    throw invalidFieldError('Content-Type', 'it must be application/json');
  }
  if (body === undefined) throw invalidFieldError('body', 'it is not JSON');
}

function checkQuery({ parameters = [] }: Route, query: URLSearchParams): void {
  const unknown = [...query.keys()].find((name) => !parameters.includes(name));
  if (unknown !== undefined) throw invalidFieldError(unknown, 'this request takes no such parameter');
}

function withoutVolumeFields(body: unknown, omitted: Set<string>): unknown {
  if (omitted.size === 0) return body;
  return mapObjectsDeeply(body, (fields) =>
    'volumeId' in fields && 'size' in fields
      ? Object.fromEntries(Object.entries(fields).filter(([name]) => !omitted.has(name)))
      : fields,
  );
}

function runAtOnce({ steps }: JobDefinition): ApiReply {
  for (const step of steps) step.run();
  return NO_CONTENT_REPLY;
}

function serve(
  { estate, tokens, jobs, dialect, omittedVolumeFields, settle }: SimulatorState,
  request: ApiRequest,
): ApiReply {
  const now = settle({ needsAlerts: request.method !== 'GET' || request.path.startsWith('/v1/monitoring/') });
  const { route, params } = requireRouteFor(dialect.routes, request.method, request.path);
  const token = String(request.headers['x-auth-token'] ?? '');
  const account = route.takesPassword
    ? authenticateBasicHeader(estate, request.headers.authorization)
    : tokens.holder(token, now);
  if (!route.roles.some((role) => account.roles.includes(role))) {
    throw new HttpError(403, 'AccessDenied', `This operation needs the role ${route.roles.join(' or ')}.`);
  }
  checkBody(route, request);
  const query = new URLSearchParams(request.path.match(/\?.*/)?.[0]);
  checkQuery(route, query);
  const reply = route.handle({
    estate,
    now,
    account,
    tokens,
    token,
    body: request.body,
    query,
    param: (name) => {
      const value = params.get(name);
      if (value === undefined) throw new Error(`${route.path} has no {${name}}.`);
      return value;
    },
    startJob: (work) =>
      dialect.isSynchronous(route.path)
        ? runAtOnce(work)
        : { status: 202, body: dialect.formats.replies.job(jobs.start(work, account.username, now)) },
  });
  return { ...reply, body: withoutVolumeFields(dialect.reword(reply.body), omittedVolumeFields) };
}

function httpErrorFor(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  // Only a synchronous operation gets here with an OperationRefused; a job keeps its own.
  if (error instanceof ConflictRefusal) return new HttpError(409, 'Conflict', error.message);
  if (error instanceof OperationRefused) return new HttpError(400, 'OperationRefused', error.message);
  return new HttpError(500, 'InternalError', String(error));
}

/** The operation that a request asks for, whether or not it is then allowed. */
export function operationNameOfRequest({ dialect }: SimulatorState, method: string, path: string): string | undefined {
  try {
    return operationNameOfRoute(requireRouteFor(dialect.routes, method, path).route);
  } catch (error) {
    if (error instanceof HttpError) return undefined;
    throw error;
  }
}

export function handleApiRequest(appliance: SimulatorState, request: ApiRequest): ApiReply {
  try {
    return serve(appliance, request);
  } catch (thrown) {
    const error = httpErrorFor(thrown);
    return { status: error.status, body: reportOrErrorMessageBody(error) };
  }
}
