import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { SlackRuleViolation } from '../refusal.ts';
import { DOWNLOAD_PATH, UPLOAD_PATH } from '../workspace/files.ts';
import type { Workspace } from '../workspace/workspace.ts';

const SIGN_IN_PAGE = '<!DOCTYPE html><html><head><title>Slack</title></head><body>Sign in to Slack</body></html>';

export const isFileHostPath = (path: string): boolean => path.startsWith(DOWNLOAD_PATH) || path.startsWith(UPLOAD_PATH);

export async function serveFiles(workspace: Workspace, request: IncomingMessage, response: ServerResponse) {
  const { pathname } = new URL(request.url ?? '/', workspace.origin);
  if (pathname.startsWith(DOWNLOAD_PATH)) serveDownload(workspace, pathname, request, response);
  else if (pathname.startsWith(UPLOAD_PATH)) await serveUpload(workspace, pathname, request, response);
  else response.writeHead(404).end();
}

function serveDownload(workspace: Workspace, path: string, request: IncomingMessage, response: ServerResponse) {
  const { botToken, scopes, files } = workspace;
  const file = files.at(path);
  if (request.headers.authorization !== `Bearer ${botToken}` || !scopes.includes('files:read')) {
    // Slack reports no error here, so a careless app takes the page for the file.
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(SIGN_IN_PAGE);
  } else if (file) {
    const headers = { 'content-type': 'application/force-download', 'content-length': file.bytes.length };
    response.writeHead(200, headers).end(file.bytes);
  } else {
    response.writeHead(404).end();
  }
}

async function serveUpload(workspace: Workspace, path: string, request: IncomingMessage, response: ServerResponse) {
  const bytes = await uploadedBytes(request);
  try {
    workspace.files.receive(path, bytes);
    response.writeHead(200, { 'content-type': 'text/plain' }).end(`OK - ${bytes.length}`);
  } catch (error) {
    if (!(error instanceof SlackRuleViolation)) throw error;
    workspace.activity.recordViolation(`upload: ${error.message}`);
    response.writeHead(400).end(error.code);
  }
}

/** Slack takes the bytes bare, or as the file of a multipart form. */
async function uploadedBytes(request: IncomingMessage): Promise<Buffer> {
  const body = await buffer(request);
  const type = request.headers['content-type'];
  if (!type?.startsWith('multipart/form-data')) return body;
  const form = await new Response(new Uint8Array(body), { headers: { 'content-type': type } }).formData();
  const file = [...form.values()].find((part) => typeof part !== 'string');
  return file ? Buffer.from(await file.arrayBuffer()) : Buffer.alloc(0);
}
