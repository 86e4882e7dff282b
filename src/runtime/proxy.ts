import { BlockList, isIP, Socket } from 'node:net';
import { type buildConnector, Client } from 'undici';
import { errorMessage } from './error-message.ts';

export interface ProxySettings {
  https?: string | undefined;
  http?: string | undefined;
  /** NO_PROXY: hosts, domains, addresses and CIDR ranges, each with an optional port, or a lone star. */
  bypass?: string | undefined;
}

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

function covers(entry: string, host: string, port: string): boolean {
  const [, network = '', bits] = /^(.+)\/(\d{1,3})$/.exec(entry) ?? [];
  if (isIP(network) && Number(bits) <= (isIP(network) === 6 ? 128 : 32)) {
    const range = new BlockList();
    range.addSubnet(network, Number(bits), familyOf(network));
    return isIP(host) !== 0 && range.check(host, familyOf(host));
  }
  const [, name = entry, wantedPort] = (!isIP(entry) && /^\[?(.+?)\]?(?::(\d+))?$/.exec(entry)) || [];
  const domain = name.replace(/^\*?\./, '');
  return (name === '*' || host === domain || host.endsWith(`.${domain}`)) && (wantedPort ?? port) === port;
}

/** The proxy for a destination, by the usual rules, or undefined to go direct. */
export function proxyForDestination(
  { https, http, bypass = '' }: ProxySettings,
  protocol: string,
  hostname: string,
  port: string,
): URL | undefined {
  const proxy = protocol === 'https:' ? https : http;
  const host = hostname.toLowerCase().replace(/^\[|\]$/g, '');
  const direct = bypass
    .toLowerCase()
    .split(/[\s,]+/)
    .some((entry) => entry && covers(entry, host, port));
  return proxy && !direct ? new URL(proxy) : undefined;
}

async function tunnel(proxy: URL, authority: string, timeout: number) {
  const credentials = `${decodeURIComponent(proxy.username)}:${decodeURIComponent(proxy.password)}`;
  const client = new Client(proxy.origin, { connectTimeout: timeout, headersTimeout: timeout });
  try {
    const { socket, statusCode } = await client.connect({
      path: authority,
      headers: {
        host: authority,
        ...(proxy.username && { 'proxy-authorization': `Basic ${Buffer.from(credentials).toString('base64')}` }),
      },
    });
    if (statusCode === 200 && socket instanceof Socket) return socket;
    socket.on('error', () => {}).destroy();
    throw new Error(`HTTP ${statusCode}`);
  } catch (error) {
    throw new Error(`the proxy at ${proxy.host} failed: ${errorMessage(error)}`);
  } finally {
    await client.destroy();
  }
}

/** Tunnels connections through the proxy. TLS still runs from end to end, so a private CA or a pin holds as before. */
export function connectThroughProxy(
  connect: buildConnector.connector,
  settings: ProxySettings,
  timeout: number,
): buildConnector.connector {
  return (options, done) => {
    const { protocol, hostname } = options;
    const port = options.port || (protocol === 'https:' ? '443' : '80');
    const proxy = proxyForDestination(settings, protocol, hostname, port);
    if (!proxy) return connect(options, done);
    tunnel(proxy, `${isIP(hostname) === 6 ? `[${hostname}]` : hostname}:${port}`, timeout).then(
      (httpSocket) => (protocol === 'https:' ? connect({ ...options, httpSocket }, done) : done(null, httpSocket)),
      (error: Error) => done(error, null),
    );
  };
}
