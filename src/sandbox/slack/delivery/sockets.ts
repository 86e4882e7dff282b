import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { z } from 'zod';
import { parseJsonOrKeepText, SlackRuleViolation } from '../refusal.ts';
import type { AppActivityLog } from '../workspace/activity.ts';
import { APP_ID } from '../workspace/directory.ts';

const SOCKET_LIMIT = 10;
/** Undocumented: Slack drops a frame of this size or more, and tells the app nothing. */
const ACK_BYTES = 20_480;

export type PayloadEnvelope =
  | { type: 'slash_commands'; payload: Record<string, string> }
  | { type: 'interactive'; payload: { type: string } }
  | { type: 'events_api'; payload: { type: string }; retry_attempt: number; retry_reason: '' | 'timeout' };

const ackFrame = z.object({ envelope_id: z.string(), payload: z.unknown().optional() });

interface AwaitedAck {
  socket: WebSocket;
  resolve(payload: unknown): void;
  reject(error: Error): void;
}

/** The Socket Mode end of Slack. */
export class SocketModeServer {
  readonly #origin: string;
  readonly #activity: AppActivityLog;
  readonly #server = new WebSocketServer({ noServer: true });
  readonly #tickets = new Set<string>();
  readonly #inUse = new Set<WebSocket>();
  readonly #awaited = new Map<string, AwaitedAck>();
  #sent = 0;

  constructor(origin: string, activity: AppActivityLog) {
    this.#origin = origin;
    this.#activity = activity;
  }

  get count(): number {
    return this.#inUse.size;
  }

  /** A URL that admits one connection. */
  issueUrl(): string {
    const path = `/link/?ticket=${randomUUID()}`;
    this.#tickets.add(path);
    return this.#origin.replace('http:', 'ws:') + path;
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    if (!this.#tickets.delete(request.url ?? '')) {
      stream.destroy();
    } else if (this.count >= SOCKET_LIMIT) {
      this.#activity.recordViolation(`Socket Mode: too_many_websockets (an app may hold ${SOCKET_LIMIT})`);
      stream.destroy();
    } else {
      this.#server.handleUpgrade(request, stream, head, (socket) => this.#welcome(socket));
    }
  }

  /** Sends to each socket in turn, and resolves with the payload of the ack. */
  async send(envelope: PayloadEnvelope): Promise<unknown> {
    const socket = [...this.#inUse][this.#sent++ % this.count];
    if (!socket) throw new Error('The app has no socket open and no request URL.');
    const id = randomUUID();
    return await new Promise((resolve, reject) => {
      this.#awaited.set(id, { socket, resolve, reject });
      socket.send(
        JSON.stringify({ ...envelope, envelope_id: id, accepts_response_payload: envelope.type !== 'events_api' }),
      );
    });
  }

  /** Asks the app to reconnect, as Slack does every few hours. */
  refresh(): void {
    for (const socket of this.#inUse) socket.send(JSON.stringify({ type: 'disconnect', reason: 'refresh_requested' }));
    this.#inUse.clear();
  }

  drop(): void {
    for (const socket of this.#server.clients) socket.terminate();
    this.#inUse.clear();
  }

  #welcome(socket: WebSocket): void {
    this.#inUse.add(socket);
    socket.on('message', (frame) => this.#receive(String(frame)));
    socket.on('error', () => socket.terminate());
    socket.on('close', () => this.#forget(socket));
    socket.send(JSON.stringify({ type: 'hello', num_connections: this.count, connection_info: { app_id: APP_ID } }));
    this.#activity.wakeWaiters();
  }

  #receive(frame: string): void {
    const ack = ackFrame.safeParse(parseJsonOrKeepText(frame));
    if (!ack.success) {
      this.#activity.recordViolation('Socket Mode: the app sent a frame that is not an ack');
      return;
    }
    const awaited = this.#awaited.get(ack.data.envelope_id);
    const bytes = Buffer.byteLength(frame);
    if (bytes < ACK_BYTES) awaited?.resolve(ack.data.payload);
    else
      awaited?.reject(new SlackRuleViolation('ack_too_large', [`${bytes} bytes, where it must be under ${ACK_BYTES}`]));
    this.#awaited.delete(ack.data.envelope_id);
  }

  #forget(socket: WebSocket): void {
    this.#inUse.delete(socket);
    for (const [id, awaited] of this.#awaited) {
      if (awaited.socket !== socket) continue;
      this.#awaited.delete(id);
      awaited.reject(new Error('The socket closed before the app acknowledged.'));
    }
    this.#activity.wakeWaiters();
  }
}
