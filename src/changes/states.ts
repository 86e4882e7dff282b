export const EXECUTION_OUTCOMES = ['succeeded', 'partly succeeded', 'failed', 'outcome unknown'] as const;
export type ExecutionOutcome = (typeof EXECUTION_OUTCOMES)[number];

export const UNFINISHED_STATES = ['planned', 'awaiting approval', 'ready', 'submitting', 'running'] as const;
export const CHANGE_STATES = [
  ...UNFINISHED_STATES,
  ...EXECUTION_OUTCOMES,
  'cancelled',
  'rejected',
  'expired',
  'stale',
] as const;
export type ChangeState = (typeof CHANGE_STATES)[number];

/** Every move a change can make. It goes back to `ready` only for its next stage, whose calls have never been sent. */
const MOVES: Record<ChangeState, readonly ChangeState[]> = {
  planned: ['awaiting approval', 'ready', 'cancelled', 'expired'],
  'awaiting approval': ['ready', 'rejected', 'cancelled', 'expired', 'stale'],
  ready: ['submitting', 'stale', 'cancelled', 'expired', 'failed', 'partly succeeded'],
  submitting: ['running', 'ready', ...EXECUTION_OUTCOMES],
  running: ['ready', ...EXECUTION_OUTCOMES],
  // Check again: the bot looks for the job once more.
  'outcome unknown': ['running'],
  succeeded: [],
  'partly succeeded': [],
  failed: [],
  cancelled: [],
  rejected: [],
  expired: [],
  stale: [],
};

export const isAllowedTransition = (from: ChangeState, to: ChangeState): boolean => MOVES[from].includes(to);

export const isUnfinishedState = (state: ChangeState): boolean =>
  UNFINISHED_STATES.some((pending) => pending === state);

/** A step is one call to HID. A `lost` one was sent without an answer, and its job is being looked for. */
export const STEP_STATES = ['waiting', 'sending', 'running', 'lost', 'not sent', ...EXECUTION_OUTCOMES] as const;
export type StepState = (typeof STEP_STATES)[number];
