export const OUTCOMES = ['succeeded', 'partly succeeded', 'failed', 'outcome unknown'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const PENDING = ['planned', 'awaiting approval', 'ready', 'submitting', 'running'] as const;
export const STATES = [...PENDING, ...OUTCOMES, 'cancelled', 'rejected', 'expired', 'stale'] as const;
export type State = (typeof STATES)[number];

/** Every move a change can make. Nothing leads back to `submitting`, which is why a change is sent at most once. */
const MOVES: Record<State, readonly State[]> = {
  planned: ['awaiting approval', 'ready', 'cancelled', 'expired'],
  'awaiting approval': ['ready', 'rejected', 'cancelled', 'expired'],
  ready: ['submitting', 'stale', 'cancelled', 'expired', 'failed'],
  submitting: ['running', ...OUTCOMES],
  running: OUTCOMES,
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

export const canMove = (from: State, to: State): boolean => MOVES[from].includes(to);

export const isPending = (state: State): boolean => PENDING.some((pending) => pending === state);

/** A step is one call to HID. A `lost` one was sent without an answer, and its job is being looked for. */
export const STEP_STATES = ['waiting', 'sending', 'running', 'lost', 'not sent', ...OUTCOMES] as const;
export type StepState = (typeof STEP_STATES)[number];
