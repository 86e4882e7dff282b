import http from 'node:http';
import https from 'node:https';
import type { Duplex } from 'node:stream';
import type { buildConnector } from 'undici';
import { SECOND } from '../runtime/clock.ts';

/** Less than the five seconds after which many servers close an idle connection. */
const KEEP_IDLE_FOR = 4 * SECOND;

/** Where a connector is to connect, for a URL. */
export const connectionTargetOf = ({ hostname, host, port, protocol }: URL): buildConnector.Options => ({
  hostname: hostname.replace(/^\[|\]$/g, ''),
  host,
  port,
  protocol,
});

/** An agent for one server, which sends a request only on a socket that `connect` has handed over. */
export function httpAgentFor(
  url: URL,
  connect: buildConnector.connector,
  { keepAlive }: { keepAlive: boolean },
): http.Agent {
  const { Agent } = url.protocol === 'https:' ? https : http;
  const agent = new Agent({ keepAlive, timeout: KEEP_IDLE_FOR });
  agent.createConnection = (_options, done) => {
    // Node's types ask for a socket even beside an error.
    connect(connectionTargetOf(url), (error, socket) => done?.(error, socket as Duplex));
    return undefined;
  };
  return agent;
}
