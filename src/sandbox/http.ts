import { once } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';

/** Starts listening and returns the port, which the system picks when `port` is 0. */
export async function startListening(server: Server, port = 0, host = '127.0.0.1'): Promise<number> {
  await once(server.listen(port, host), 'listening');
  const address = server.address();
  if (address === null || typeof address === 'string') throw new Error('The server has no TCP address.');
  return address.port;
}

/** Stops at once, without waiting for kept-alive connections. */
export async function closeServer(server: Server): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  server.closeAllConnections();
  await closed;
}

export function readRequestBody(request: IncomingMessage): Promise<string> {
  if (!request.headers['content-length'] && !request.headers['transfer-encoding']) return Promise.resolve('');
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    request.on('data', (chunk: Buffer) => chunks.push(chunk));
    request.on('end', () => resolve(Buffer.concat(chunks).toString()));
    request.on('error', reject);
  });
}
