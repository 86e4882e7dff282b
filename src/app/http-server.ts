import { once } from 'node:events';
import { createServer, type RequestListener, type ServerResponse } from 'node:http';
import type { Registry } from 'prom-client';
import { SECOND, systemClock } from '../runtime/clock.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { withTimeout } from '../runtime/tasks.ts';

/**
 * Longer than load balancers keep an idle connection, which is up to ten minutes. If the bot closed it first, a request
 * could be sent on it just then, and Slack does not deliver a command or a click again.
 */
const KEEP_IDLE_FOR = 620 * SECOND;

export interface HttpRoutes {
  /** Each thing that must work for the bot to be ready, and whether it does. */
  checks: Record<string, () => Promise<boolean>>;
  /** The background work that keeps failing. */
  failingWork(): string[];
  registry: Registry;
  /** Slack's signed requests, in HTTP mode. */
  slackEvents: RequestListener | undefined;
}

const answer = (response: ServerResponse, status: number, body: string, type = 'text/plain; charset=utf-8'): void =>
  void response.writeHead(status, { 'content-type': type }).end(body);

async function readiness({ checks, failingWork }: HttpRoutes, response: ServerResponse): Promise<void> {
  const results = await Promise.all(
    Object.entries(checks).map(async ([name, check]) => {
      const passed = await withTimeout(
        systemClock,
        2 * SECOND,
        check().catch(() => false),
      );
      return [name, passed === true ? 'ok' : 'unavailable'] as const;
    }),
  );
  const failing = failingWork().map((work) => [work, 'failing'] as const);
  const ready = failing.length === 0 && results.every(([, result]) => result === 'ok');
  answer(response, ready ? 200 : 503, JSON.stringify(Object.fromEntries([...results, ...failing])), 'application/json');
}

function listenerFor(routes: HttpRoutes): RequestListener {
  const pages: Record<string, (response: ServerResponse) => Promise<void>> = {
    '/healthz': async (response) => answer(response, 200, 'ok\n'),
    '/readyz': (response) => readiness(routes, response),
    '/metrics': async (response) => answer(response, 200, await routes.registry.metrics(), routes.registry.contentType),
  };
  return (request, response) => {
    const [path = ''] = (request.url ?? '').split('?');
    if (request.method === 'POST' && path === '/slack/events' && routes.slackEvents)
      return routes.slackEvents(request, response);
    const page = ['GET', 'HEAD'].includes(request.method ?? '') && Object.hasOwn(pages, path) ? pages[path] : undefined;
    if (page) page(response).catch(() => answer(response, 500, 'failed\n'));
    else answer(response, 404, 'not found\n');
  };
}

/** Serves health, metrics and, in HTTP mode, Slack's requests. */
export async function startHttpServer(
  host: string,
  port: number,
  routes: HttpRoutes,
): Promise<{ url: string; close(): Promise<void> }> {
  const server = createServer({ keepAliveTimeout: KEEP_IDLE_FOR }, listenerFor(routes));
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new Error(`Cannot listen on ${host}:${port} (${errorMessage(error)}): check HOST and PORT.`);
  });
  const address = server.address();
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${address instanceof Object ? address.port : port}`,
    async close() {
      // Requests in hand are acknowledged within Slack's 3 s. A connection that stays open past that is cut.
      await withTimeout(systemClock, 3 * SECOND, new Promise((resolve) => server.close(resolve)));
      server.closeAllConnections();
    },
  };
}
