import type { Account } from './directory.ts';
import type { Message } from './message.ts';

const PATIENCE_MS = 10_000;

export type WebApiArgs = Record<string, unknown>;

export interface WebApiCall {
  method: string;
  args: WebApiArgs;
  error?: string;
}

export interface VisibleWorkspaceChange {
  kind: 'posted' | 'edited' | 'deleted' | 'modal' | 'home';
  message?: Message;
  /** Whose modal, Home or ephemeral message it is. */
  person?: Account;
}

type Falsy = undefined | null | false | 0 | '';

/** The record of what the app did, and the means to watch it happen. */
export class AppActivityLog {
  readonly calls: WebApiCall[] = [];
  readonly violations: string[] = [];
  readonly #listeners = new Set<(change: VisibleWorkspaceChange) => void>();
  readonly #waiters = new Set<() => void>();

  onChange(listener: (change: VisibleWorkspaceChange) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  announce(change: VisibleWorkspaceChange): void {
    for (const listener of this.#listeners) listener(change);
    this.wakeWaiters();
  }

  recordViolation(description: string): void {
    this.violations.push(description);
    this.wakeWaiters();
  }

  wakeWaiters(): void {
    for (const check of this.#waiters) check();
  }

  /** A probe that throws has not come true yet; its last error becomes the cause of a timeout. */
  waitFor<T>(probe: () => T | Falsy, description = String(probe)): Promise<T> {
    // Made now, so that its stack points at the caller rather than at a timer.
    const timeout = new Error(`Gave up waiting for ${description}`);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiters.delete(check);
        if (this.violations.length > 0) timeout.message += `\nViolations:\n${this.violations.join('\n')}`;
        reject(timeout);
      }, PATIENCE_MS);
      const check = () => {
        try {
          const value = probe();
          if (!value) return;
          clearTimeout(timer);
          this.#waiters.delete(check);
          resolve(value);
        } catch (error) {
          timeout.cause = error;
        }
      };
      this.#waiters.add(check);
      check();
    });
  }
}
