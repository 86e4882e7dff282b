import { errorMessage } from './error-message.ts';

/** Why no connection was made, and what to do about it. */
export class ConnectionFault extends Error {
  readonly problem: string;
  readonly fix: string;
  /** Trying again at once would fail in the same way. */
  readonly lasting: boolean;

  constructor(problem: string, fix: string, lasting = true) {
    super(`${problem}: ${fix}.`);
    this.problem = problem;
    this.fix = fix;
    this.lasting = lasting;
  }
}

/** The other end of a connection, in the words that a fault needs. */
export interface Peer {
  /** As it begins a sentence. */
  name: string;
  host?: string;
  /** The setting that has its address. */
  setting: string;
  /** How to trust its certificate, if not by giving Node its CA. */
  toTrust?: string;
  /** How to accept a certificate that no CA can make valid, if there is a way. */
  toPin?: string;
}

const TRUST_IN_NODE =
  "set NODE_EXTRA_CA_CERTS to a PEM file with the CA that signs for it on this network. Node reads that from hidbot's environment, and not from .env";

/** The error's code, or its words where the code says less. */
function causeOf(error: NodeJS.ErrnoException): string {
  if (/Timeout/.test(error.name) || error.code === 'ETIMEDOUT') return 'timed out';
  return /^(UNSPECIFIED|UND_ERR|INVALID_|PATH_LENGTH|$)/.test(error.code ?? '') ? errorMessage(error) : `${error.code}`;
}

/** Explains an error from opening a socket, or from its TLS handshake. */
export function explainConnectError(error: NodeJS.ErrnoException, peer: Peer): ConnectionFault {
  if (error instanceof ConnectionFault) return error;
  const cause = causeOf(error);
  return tlsFault(error, cause, peer) ?? unreachableFault(cause, peer);
}

function tlsFault(error: NodeJS.ErrnoException, cause: string, peer: Peer): ConnectionFault | undefined {
  const { name, setting, toTrust = TRUST_IN_NODE, toPin } = peer;
  const certificate = (problem: string, fix: string): ConnectionFault =>
    new ConnectionFault(`${name}'s certificate ${problem}`, toPin ? `${fix}, or ${toPin}` : fix);
  const is = (pattern: RegExp): boolean => pattern.test(error.code ?? '');

  if (is(/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/))
    return new ConnectionFault(`${name} does not speak TLS there`, `check the scheme and the port in ${setting}`);
  if (is(/^ERR_SSL|^EPROTO/))
    return new ConnectionFault(
      `${name} answered, but the TLS handshake failed (${cause})`,
      'it must offer TLS 1.2 or later, with current ciphers and keys of 2048 bits, and need no client certificate',
    );
  // Node has no code for these. Node 24 asks for longer keys than Node 20 does.
  if (/too weak/.test(cause))
    return certificate(
      `is too weak for this version of Node (${cause})`,
      'give it and its CAs keys of 2048 bits or more and SHA-256 signatures',
    );
  if (is(/EXPIRED/))
    return certificate(`or its CA's has expired (${cause})`, "renew it if this machine's clock is right");
  if (is(/NOT_YET_VALID/))
    return certificate(`is not valid yet (${cause})`, "check its dates and this machine's clock");
  if (is(/ALTNAME/)) {
    const listed = Object(error).cert?.subjectaltname ?? Object(error).cert?.subject?.CN;
    return certificate(`is for another name (${cause}: ${listed})`, `put a name that it lists in ${setting}`);
  }
  if (is(/SELF_SIGNED|ISSUER|LEAF_SIGNATURE|CERT_UNTRUSTED|CERT_SIGNATURE/))
    return new ConnectionFault(`${name}'s certificate is not trusted (${cause})`, toTrust);
  if (is(/CERT|^UNSPECIFIED|^INVALID_(CA|PURPOSE)|^PATH_LENGTH/))
    return certificate(`is not valid (${cause})`, 'have its CA issue a new one for a TLS server');
  return undefined;
}

function unreachableFault(cause: string, { name, host, setting }: Peer): ConnectionFault {
  const problem = `${name} cannot be reached${host ? ` at ${host}` : ''} (${cause})`;
  if (/ENOTFOUND|EAI_AGAIN/.test(cause))
    return new ConnectionFault(problem, `check the host name in ${setting}, and DNS on this machine`, false);
  if (cause === 'ECONNREFUSED') return new ConnectionFault(problem, `check that it is up, and ${setting}`, false);
  return new ConnectionFault(problem, `check ${setting}, and any firewall or proxy on the way`, false);
}
