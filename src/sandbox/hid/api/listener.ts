import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { stringify } from 'lossless-json';
import { readRequestBody } from '../../http.ts';
import type { SimulatorState } from '../simulator-state.ts';
import { handleApiRequest, operationNameOfRequest } from './dispatch.ts';
import type { FaultInjector, HidFailureMode } from './faults.ts';
import type { ApiReply } from './route.ts';

export type ReceivedRequest = {
  method: string;
  /** With its query. The path and body are as the client sent them. */
  path: string;
  body: unknown;
  /** HID's answer, even if a fault then lost it. Undefined while, or if, a fault keeps HID from the request. */
  status: number | undefined;
  /** The dialect's matching route, as `METHOD /v1/path/{param}`. Not enumerable, as it was never sent. */
  readonly operation?: string;
};

function parseJson(text: string): unknown {
  if (text === '') return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function jsonOf(body: unknown): string | undefined {
  try {
    return JSON.stringify(body);
  } catch {
    // Only the slower writer can manage the bigint that a file pool has for an id.
    return stringify(body);
  }
}

function send(response: ServerResponse, { status, body, headers }: ApiReply): void {
  if (body === undefined) response.writeHead(status, headers).end();
  else response.writeHead(status, { 'Content-Type': 'application/json', ...headers }).end(jsonOf(body));
}

async function answer(
  response: ServerResponse,
  received: ReceivedRequest,
  work: () => ApiReply,
  fault?: HidFailureMode,
) {
  if (fault === undefined) {
    send(response, work());
  } else if (typeof fault === 'string') {
    if (fault === 'lose-reply') work();
    if (fault !== 'hang') response.destroy();
  } else if ('status' in fault) {
    received.status = fault.status;
    response.writeHead(fault.status, { 'Content-Type': fault.contentType ?? 'application/json' }).end(fault.body);
  } else if ('hold' in fault) {
    const early = fault.when === 'after' ? work() : undefined;
    await Promise.allSettled([fault.hold]);
    send(response, early ?? work());
  } else {
    const reply = work();
    // A copy, so that a rewrite which edits in place cannot reach the estate.
    send(response, { ...reply, body: fault.rewrite(structuredClone(reply.body)) });
  }
}

export function createRequestListener(
  appliance: SimulatorState,
  faults: FaultInjector,
  log: ReceivedRequest[],
): RequestListener {
  async function receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = 'GET', url: path = '/', headers } = request;
    const text = await readRequestBody(request);
    const received: ReceivedRequest = { method, path, body: parseJson(text), status: undefined };
    Object.defineProperty(received, 'operation', { get: () => operationNameOfRequest(appliance, method, path) });
    log.push(received);
    const work = () => {
      const reply = handleApiRequest(appliance, { method, path, headers, text, body: received.body });
      received.status = reply.status;
      return reply;
    };
    await answer(response, received, work, faults.take(received));
  }

  return (request, response) => {
    // The client hung up halfway through its body, or a rewrite threw.
    receive(request, response).catch((error: unknown) => {
      send(response, { status: 500, body: { message: String(error) } });
    });
  };
}
