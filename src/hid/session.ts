import { type Clock, DAY, MINUTE, SECOND } from '../runtime/clock.ts';
import { catchHidFailure, HidNeverSent } from './errors.ts';
import type { HidTransport } from './transport.ts';

const PATH = '/v1/security/tokens';
// A token lasts 1,200 s. Renewing early spares a write the round trip of being turned away.
const RENEW_AFTER = 1100 * SECOND;
const FIRST_PAUSE_AFTER_REFUSAL = 30 * MINUTE;

export interface HidCredentials {
  username: string;
  password: string;
}

/** The bot's one sign-in to HID, shared by every caller. */
export class HidSession {
  readonly #transport: HidTransport;
  readonly #account: HidCredentials;
  readonly #clock: Clock;
  #current: { token: string; renewAt: number } | undefined;
  #signingIn: Promise<string> | undefined;
  #refusals = 0;
  #pausedUntil = 0;

  constructor(transport: HidTransport, account: HidCredentials, clock: Clock) {
    this.#transport = transport;
    this.#account = account;
    this.#clock = clock;
  }

  async token(): Promise<string> {
    if (this.#current && this.#clock.monotonic() < this.#current.renewAt) return this.#current.token;
    this.#signingIn ??= this.#signIn().finally(() => {
      this.#signingIn = undefined;
    });
    return this.#signingIn;
  }

  /** Drops a token that HID turned away, unless another caller has already replaced it. */
  discard(token: string): void {
    if (this.#current?.token === token) this.#current = undefined;
  }

  async signOut(): Promise<void> {
    await this.#signingIn?.catch(catchHidFailure);
    const token = this.#current?.token;
    this.#current = undefined;
    if (token === undefined) return;
    // If HID is away, the token runs out by itself.
    await this.#transport
      .send({ method: 'DELETE', path: PATH }, { 'x-auth-token': token }, 3 * SECOND)
      .catch(catchHidFailure);
  }

  async #signIn(): Promise<string> {
    if (this.#clock.monotonic() < this.#pausedUntil) throw this.#passwordRefused();

    const { username, password } = this.#account;
    const authorization = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
    const reply = await this.#transport.send({ method: 'POST', path: PATH }, { authorization }).catch(catchHidFailure);
    // Whatever became of the sign-in, the call that was waiting for it has not left.
    if (reply instanceof Error) throw new HidNeverSent(reply.message, reply.kind !== 'refused' && reply.lasting);

    if (reply.status === 401 || reply.status === 403) {
      // Trying a wrong password again and again would lock a directory account.
      this.#pausedUntil = this.#clock.monotonic() + Math.min(FIRST_PAUSE_AFTER_REFUSAL * 2 ** this.#refusals++, DAY);
      throw this.#passwordRefused();
    }
    const token = reply.headers.get('x-auth-token');
    if (reply.status >= 300 || !token) {
      throw new HidNeverSent(
        `Signing in to HID gave no token (HTTP ${reply.status}): check that it is up, and HID_URL.`,
        reply.status < 500 && reply.status !== 429,
      );
    }
    this.#refusals = 0;
    this.#current = { token, renewAt: this.#clock.monotonic() + RENEW_AFTER };
    return token;
  }

  #passwordRefused(): HidNeverSent {
    const who = this.#account.username;
    return new HidNeverSent(`HID refused the password for ${who}: check HID_PASSWORD, then restart hidbot.`, true);
  }
}
