export type HidFailureMode =
  /** Answers without doing the work. */
  | { status: number; body?: string; contentType?: string }
  /** Drops the connection before doing the work. */
  | 'reset'
  /** Does the work, then drops the connection. */
  | 'lose-reply'
  /** Neither does the work nor answers. */
  | 'hang'
  /** Waits for the promise before (the default) or after doing the work, then answers. */
  | { hold: Promise<unknown>; when?: 'before' | 'after' }
  /** Does the work, and changes the reply's body. */
  | { rewrite: (body: unknown) => unknown };

export type InjectedFault = {
  method?: string;
  /** A string matches any part of the path and query. */
  path?: string | RegExp;
  /** Default 1. */
  times?: number;
  fault: HidFailureMode;
};

function matches({ method, path = '' }: InjectedFault, request: { method: string; path: string }): boolean {
  if (method !== undefined && method.toUpperCase() !== request.method) return false;
  // `search` keeps no position between calls, as `test` would for a global pattern.
  return typeof path === 'string' ? request.path.includes(path) : request.path.search(path) >= 0;
}

export class FaultInjector {
  readonly #armed = new Set<InjectedFault & { times: number }>();

  /** Returns a function that removes the fault. */
  inject(injection: InjectedFault): () => void {
    const armed = { ...injection, times: injection.times ?? 1 };
    this.#armed.add(armed);
    return () => void this.#armed.delete(armed);
  }

  /** The oldest fault that matches, used up by one. */
  take(request: { method: string; path: string }): HidFailureMode | undefined {
    const armed = [...this.#armed].find((candidate) => candidate.times > 0 && matches(candidate, request));
    if (armed) armed.times -= 1;
    return armed?.fault;
  }
}
