import type { WebApiArgs, WebApiCall } from './activity.ts';

export type SlackFailureMode =
  | { error: string }
  | { status: number }
  | { retryAfter: number }
  /** Drops the connection before doing the work. */
  | 'reset'
  /** Does the work, then drops the connection. */
  | 'lose-reply'
  /** Waits for the promise before doing the work (the default), or between the work and the reply. */
  | { hold: Promise<unknown>; when?: 'before' | 'after' };

export interface InjectedFault {
  /** A Web API method, or `response_url`. */
  method: string;
  times?: number;
  when?: (args: WebApiArgs) => boolean;
  fault: SlackFailureMode;
}

export class FaultInjector {
  readonly #pending = new Set<InjectedFault & { times: number }>();

  inject(injection: InjectedFault): () => void {
    const pending = { ...injection, times: injection.times ?? 1 };
    this.#pending.add(pending);
    return () => this.#pending.delete(pending);
  }

  take({ method, args }: WebApiCall): SlackFailureMode | undefined {
    const match = [...this.#pending].find(
      (each) => each.times > 0 && each.method === method && (each.when?.(args) ?? true),
    );
    if (match) match.times -= 1;
    return match?.fault;
  }
}
