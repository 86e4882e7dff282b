import { Refusal } from '../../text/refusal.ts';
import type { RichText } from '../../text/rich-text.ts';
import type { Plan } from '../plan.ts';

/** What someone tried to do, in the terms of its plan. */
export type AttemptedChange = Pick<Plan, 'title' | 'resources' | 'names'>;

/** A refusal by a lock or a freeze, which the audit log records. */
export class BlockedByLockOrFreeze extends Refusal {
  readonly attempt: AttemptedChange;

  constructor(text: RichText, attempt: AttemptedChange) {
    super(text);
    this.attempt = attempt;
  }
}
