import { randomUUID } from 'node:crypto';
import { SlackRuleViolation } from '../refusal.ts';
import type { Account } from './directory.ts';

const LIFE_MS = 3000;

interface Trigger {
  person: Account;
  /** The id of the channel where the person acted. */
  channel?: string;
  issuedAt: number;
  used: boolean;
}

/** The short-lived permissions to put a modal on someone's screen. */
export class IssuedTriggerIds {
  readonly #now: () => number;
  readonly #triggers = new Map<string, Trigger>();

  constructor(now: () => number) {
    this.#now = now;
  }

  issue(person: Account, channel?: string): string {
    const id = randomUUID();
    this.#triggers.set(id, { person, channel, issuedAt: this.#now(), used: false });
    return id;
  }

  redeem(id: string): Trigger {
    const trigger = this.#triggers.get(id);
    if (!trigger) throw new SlackRuleViolation('invalid_trigger_id');
    if (trigger.used) throw new SlackRuleViolation('exchanged_trigger_id');
    const age = this.#now() - trigger.issuedAt;
    if (age > LIFE_MS) throw new SlackRuleViolation('expired_trigger_id', [`used after ${age} ms`]);
    trigger.used = true;
    return trigger;
  }
}
