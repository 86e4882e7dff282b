import { randomUUID } from 'node:crypto';
import type { LocalAccount, StorageEstate } from '../state/estate.ts';
import { unauthorizedError } from './errors.ts';

const TOKEN_LIFE_MS = 1_200_000;
const WRONG_PASSWORD_LIMIT = 5;

/** Checks an HTTP Basic header. A locked account is refused even with the right password. */
export function authenticateBasicHeader(estate: StorageEstate, authorization: string | undefined): LocalAccount {
  const encoded = authorization?.match(/^Basic (\S+)$/i)?.[1] ?? '';
  const [username, ...password] = Buffer.from(encoded, 'base64').toString().split(':');
  const account = estate.accounts.find((candidate) => candidate.username === username);
  if (account && account.wrongPasswords >= WRONG_PASSWORD_LIMIT) {
    throw unauthorizedError('AccountLocked', `The account ${username} is locked.`);
  }
  if (account?.password === password.join(':')) {
    account.wrongPasswords = 0;
    return account;
  }
  if (account) account.wrongPasswords += 1;
  throw unauthorizedError('BadCredentials', 'The user name or password is wrong.');
}

export class SessionTokenStore {
  readonly #issued = new Map<string, { account: LocalAccount; expiresAt: number }>();

  issue(account: LocalAccount, now: number): string {
    const token = randomUUID();
    this.#issued.set(token, { account, expiresAt: now + TOKEN_LIFE_MS });
    return token;
  }

  holder(token: string, now: number): LocalAccount {
    const issued = this.#issued.get(token);
    if (issued && now < issued.expiresAt) return issued.account;
    throw unauthorizedError('InvalidToken', 'The token is missing, unknown or expired.');
  }

  revoke(token: string): void {
    this.#issued.delete(token);
  }

  revokeAll(): void {
    this.#issued.clear();
  }
}
