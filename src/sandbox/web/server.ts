import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { closeServer, readRequestBody, startListening } from '../http.ts';
import type { Person } from '../slack/stand-in.ts';
import { loadAssets } from './assets.ts';
import { type DemoSession, type DemoSetup, messagesVisibleTo, requirePersonaById } from './demo-setup.ts';
import { pageActionSchema, performPageAction } from './page-actions.ts';
import { hostForUrl, isFromThePage } from './same-origin.ts';
import { screenAsJson, screenStateFor } from './screen.ts';

/** Slack's 10 MB for a file, in base64. */
const MOST_BYTES = 14_000_000;

export type DemoPageServer = Awaited<ReturnType<typeof serveDemoPage>>;

const refuse = (response: ServerResponse, status: number, why: string): unknown =>
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(why);

const sendJson = (response: ServerResponse, body: unknown): unknown =>
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body ?? null));

/** Serves a page that is a Slack client for the stand-in. */
export async function serveDemoPage(setup: DemoSetup, host: string, port: number) {
  const session: DemoSession = { ...setup, broken: new Map() };
  const { files, policy } = loadAssets();
  const watchers = new Map<ServerResponse, Person>();

  let due: NodeJS.Immediate | undefined;
  function redraw(): void {
    clearImmediate(due);
    due = setImmediate(() => {
      for (const [response, person] of watchers)
        response.write(`data: ${screenAsJson(screenStateFor(session, person))}\n\n`);
    });
  }

  async function route(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    if (!isFromThePage(request, host)) return refuse(response, 403, 'The demo answers only its own page.');
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
    const person = () => requirePersonaById(session, searchParams.get('as'));
    switch (`${request.method} ${pathname}`) {
      case 'GET /screen':
        watchers.set(response, person());
        response.on('close', () => watchers.delete(response)).writeHead(200, { 'content-type': 'text/event-stream' });
        return redraw();
      case 'GET /suggestions':
        return sendJson(response, session.suggestions);
      case 'GET /file': {
        const message = messagesVisibleTo(session, person()).find(({ ts }) => ts === searchParams.get('ts'));
        const file = message?.files?.find(({ name }) => name === searchParams.get('name'));
        if (!file) return refuse(response, 404, 'There is no such file.');
        return response.writeHead(200, { 'content-type': 'application/octet-stream' }).end(file.content);
      }
      case 'POST /action': {
        if (request.headers['content-type'] !== 'application/json') return refuse(response, 415, 'Send JSON.');
        if (!(Number(request.headers['content-length']) <= MOST_BYTES))
          return refuse(response, 413, 'Slack takes files of up to 10 MB.');
        const action = pageActionSchema.parse(JSON.parse(await readRequestBody(request)));
        return sendJson(response, await performPageAction(session, person(), action).finally(redraw));
      }
      default: {
        const file = request.method === 'GET' ? files.get(pathname) : undefined;
        if (!file) return refuse(response, 404, 'There is no such page.');
        return response.writeHead(200, { 'content-type': file.type }).end(file.body);
      }
    }
  }

  const server = createServer((request, response) => {
    response.setHeader('content-security-policy', policy);
    response.setHeader('x-content-type-options', 'nosniff').setHeader('cache-control', 'no-store');
    route(request, response).catch((error: unknown) =>
      refuse(response, 400, error instanceof Error ? error.message : String(error)),
    );
  });
  const url = `http://${hostForUrl(host)}:${await startListening(server, port, host)}/`;
  const stopWatching = setup.slack.onChange(redraw);

  return {
    url,
    /** Lets visitors act. */
    release(): void {
      session.hold = undefined;
      redraw();
    },
    close(): Promise<void> {
      stopWatching();
      watchers.clear();
      return closeServer(server);
    },
  };
}
