import type { IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';

export const hostForUrl = (host: string): string => (isIPv6(host) ? `[${host}]` : host);

/** The page has no sign-in, so no other site may reach it through the visitor's browser, even by rebinding a name. */
export function isFromThePage({ headers, socket }: IncomingMessage, listeningOn: string): boolean {
  const reachedAt = socket.localAddress?.replace(/^::ffff:/, '') ?? listeningOn;
  const names = ['localhost', '127.0.0.1', '::1', listeningOn.toLowerCase(), reachedAt].map(hostForUrl);
  // Any port will do, since a tunnel may change it.
  if (!names.includes(headers.host?.toLowerCase().replace(/:\d+$/, '') ?? '')) return false;
  if (headers.origin !== undefined) return headers.origin === `http://${headers.host}`;
  const site = headers['sec-fetch-site'] ?? 'none';
  return site === 'none' || site === 'same-origin' || headers['sec-fetch-dest'] === 'document';
}
