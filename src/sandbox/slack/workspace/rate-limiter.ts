import { SlackRuleViolation } from '../refusal.ts';

export interface MethodRateLimit {
  perMinute: number;
  /** How many calls may come at once; by default, a whole minute's worth. */
  burst?: number;
}

export class RateLimitedError extends SlackRuleViolation {
  readonly retryAfter: number;

  constructor(retryAfter: number) {
    super('ratelimited', [`retry after ${retryAfter} s`]);
    this.retryAfter = retryAfter;
  }
}

/** Token buckets, each kept as the time at which it will be full again. */
export class RateLimiter {
  readonly #now: () => number;
  readonly #fullAt = new Map<string, number>();

  constructor(now: () => number) {
    this.#now = now;
  }

  spend(bucket: string, { perMinute, burst = perMinute }: MethodRateLimit): void {
    const now = this.#now();
    const refillMs = 60_000 / perMinute;
    const fullAt = Math.max(now, this.#fullAt.get(bucket) ?? now) + refillMs;
    const waitMs = fullAt - now - burst * refillMs;
    if (waitMs > 0) throw new RateLimitedError(Math.ceil(waitMs / 1000));
    this.#fullAt.set(bucket, fullAt);
  }
}
