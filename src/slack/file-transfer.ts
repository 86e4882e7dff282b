import type { WebClient } from '@slack/web-api';
import type { SlackFileTransfer } from '../command-kit/services.ts';
import { SECOND } from '../runtime/clock.ts';
import { MAX_SHEET_BYTES, tooManyBytesRefusal } from '../spreadsheets/limits.ts';
import { Refusal } from '../text/refusal.ts';
import { SLACK_TIMEOUT_MS, slackDomainOf } from './clients.ts';
import { toSlackFailure } from './failures.ts';

const MOST_REDIRECTS = 3;
const UPLOAD_TIMEOUT = 60 * SECOND;

const FORBIDDEN = 'This workspace does not allow hidbot to upload files. A Slack administrator can change that.';
const UPLOAD_REFUSALS = new Map([
  ['file_uploads_disabled', FORBIDDEN],
  ['file_uploads_except_images_disabled', FORBIDDEN],
  ['file_type_not_allowed', FORBIDDEN],
  ['restricted_action', FORBIDDEN],
  ['file_upload_size_restricted', 'It is larger than this workspace allows. Narrow the list with --match.'],
  ['storage_limit_reached', 'This workspace has no room left for files.'],
  ['missing_scope', 'The Slack app lacks the files:write scope. Reinstall it from the current manifest.'],
]);

/** Whole origins are compared, so another port, or plain http, is another host. */
export const isSlackFileUrl = (url: URL, apiUrl: string): boolean =>
  [`https://files.${slackDomainOf(apiUrl)}`, new URL(apiUrl).origin].includes(url.origin);

export function createSlackFileTransfer(client: WebClient, token: string, apiUrl: string): SlackFileTransfer {
  function trusted(address: string, base?: URL): URL {
    const url = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
    if (url && isSlackFileUrl(url, apiUrl)) return url;
    throw new Refusal(`Slack pointed to ${url?.host || 'an address'}, which is not its own file host.`);
  }

  async function download(url: URL, signal: AbortSignal, redirects = 0): Promise<Buffer> {
    const response = await fetch(url, { headers: { authorization: `Bearer ${token}` }, redirect: 'manual', signal });
    // Slack answers a token that may not read files with its sign-in page.
    const signIn = response.ok && response.headers.get('content-type')?.startsWith('text/html');
    if (response.ok && !signIn) return bodyOf(response);

    await response.body?.cancel();
    const next = response.headers.get('location');
    if (next && redirects < MOST_REDIRECTS) return download(trusted(next, url), signal, redirects + 1);
    if (signIn || [401, 403].includes(response.status))
      throw new Refusal('Slack gave a web page or a refusal in its place. The Slack app needs the files:read scope.');
    throw new Refusal(`Slack did not hand it over (HTTP ${response.status}). Attach it again.`);
  }

  async function upload(personId: string, name: string, content: string): Promise<void> {
    const body = Buffer.from(content);
    const { channel } = await client.conversations.open({ users: personId });
    const slot = await client.files.getUploadURLExternal({ filename: name, length: body.length });
    if (!channel?.id || !slot.file_id || !slot.upload_url) throw new Error('an incomplete reply');
    // The address is its own credential, so the token stays behind.
    const signal = AbortSignal.timeout(UPLOAD_TIMEOUT);
    const response = await fetch(trusted(slot.upload_url), { method: 'POST', body, redirect: 'error', signal });
    await response.body?.cancel();
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    await client.files.completeUploadExternal({ files: [{ id: slot.file_id, title: name }], channel_id: channel.id });
  }

  return {
    async download({ url, size }) {
      if (size > MAX_SHEET_BYTES) throw tooManyBytesRefusal();
      return download(trusted(url), AbortSignal.timeout(SLACK_TIMEOUT_MS)).catch((error: unknown) => {
        throw error instanceof Refusal ? error : new Refusal('It could not be fetched from Slack. Attach it again.');
      });
    },
    send: (personId, name, content) =>
      upload(personId, name, content).catch((error: unknown) => {
        const { code } = toSlackFailure(error);
        const why = UPLOAD_REFUSALS.get(code) ?? `Slack did not take it (${code}). Try again shortly.`;
        throw new Refusal(`${name} was not sent. ${error instanceof Refusal ? error.message : why}`);
      }),
  };
}

/** Stops reading at the limit, whatever size the file was said to have. */
async function bodyOf({ body }: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > MAX_SHEET_BYTES) throw tooManyBytesRefusal();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
