import { BlockList, isIP, Socket } from 'node:net';
import { buildConnector, Client, type Dispatcher } from 'undici';
import { ConnectionFault, explainConnectError } from './connection-fault.ts';

export interface ProxySettings {
  https?: string | undefined;
  http?: string | undefined;
  /** NO_PROXY: hosts, domains, addresses and CIDR ranges, each with an optional port, or a lone star. */
  bypass?: string | undefined;
}

/** Text that cannot be percent-encoding, such as `50%`, stands for itself. */
function percentEncoded(typed: string): string {
  try {
    return encodeURIComponent(decodeURIComponent(typed));
  } catch {
    return encodeURIComponent(typed);
  }
}

/** A proxy as people type it, made a URL. A URL's parser would end the host at a `#`, `/`, `?` or `\` in the account. */
export function proxyUrlFrom(typed: string): string {
  const [, scheme = 'http://', account, address] = /^([a-z][a-z\d]*:\/\/)?(?:(.*)@)?(.*)$/is.exec(typed) ?? [];
  if (!account) return `${scheme}${address}`;
  const [user = '', ...password] = account.split(':');
  return `${scheme}${percentEncoded(user)}:${percentEncoded(password.join(':'))}@${address}`;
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

interface Route {
  proxy: URL;
  /** The setting that names the proxy. */
  setting: string;
  /** The destination's host and port. */
  authority: string;
}

function refusalFault({ statusCode, headers }: Dispatcher.ConnectData, { proxy, setting, authority }: Route): Error {
  const fault = (problem: string, fix: string): Error =>
    new ConnectionFault(
      `The proxy at ${proxy.host} ${problem} (HTTP ${statusCode})`,
      `${fix}, or go direct with NO_PROXY`,
      statusCode < 500 && statusCode !== 429,
    );
  if (statusCode === 407) {
    if (!/\bbasic\b/i.test(String(headers['proxy-authenticate'] ?? 'basic')))
      return fault('does not take Basic passwords', `point ${setting} at a local relay for NTLM or Kerberos`);
    return proxy.username
      ? fault('refused the user name or password', `check ${setting}, and write a % in them as %25`)
      : fault('asks for a password', `write ${setting} as ${proxy.protocol}//user:password@${proxy.host}`);
  }
  if (statusCode === 403) return fault(`does not allow ${authority}`, 'have it allow that host and port');
  if (statusCode === 429 || (statusCode >= 500 && statusCode !== 501))
    return fault(`cannot reach ${authority}`, 'check that address, and that it is up');
  return fault('opens no tunnel', `check that ${setting} names the proxy itself, and not its PAC file`);
}

async function tunnel(route: Route, timeout: number): Promise<Socket> {
  const { proxy, authority } = route;
  const credentials = `${decodeURIComponent(proxy.username)}:${decodeURIComponent(proxy.password)}`;
  const connect = buildConnector({ timeout });
  const client = new Client(proxy.origin, {
    // undici would check an https proxy's certificate against the Host header, which names the destination.
    connect: (options, done) => connect({ ...options, servername: undefined }, done),
    headersTimeout: timeout,
  });
  try {
    const reply = await client.connect({
      path: authority,
      headers: {
        host: authority,
        ...(proxy.username && { 'proxy-authorization': `Basic ${Buffer.from(credentials).toString('base64')}` }),
      },
    });
    if (reply.statusCode === 200 && reply.socket instanceof Socket) return reply.socket;
    reply.socket.on('error', () => {}).destroy();
    throw refusalFault(reply, route);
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
    const authority = `${isIP(hostname) === 6 ? `[${hostname}]` : hostname}:${port}`;
    const setting = protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
    tunnel({ proxy, setting, authority }, timeout).then(
      (httpSocket) => (protocol === 'https:' ? connect({ ...options, httpSocket }, done) : done(null, httpSocket)),
      (error: Error) => done(explainConnectError(error, { name: 'The proxy', host: proxy.host, setting }), null),
    );
  };
}
