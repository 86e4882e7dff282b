// The rules that a change must follow, written without any of the bot's code.

export type Phase = 'planned' | 'awaiting' | 'agreed' | 'sent' | 'dropped' | Ending;
type Ending = 'Cancelled' | 'Rejected' | 'Expired' | 'Stale' | 'Failed';

export interface Terms {
  requester: string;
  approvals: number;
  /** HID will not answer the checks before sending. */
  uncheckable: boolean;
  /** It deletes a volume that has been locked. */
  locked: boolean;
}

export interface State {
  phase: Phase;
  approvers: string[];
  deadline: number;
}

export interface Click {
  action: 'confirm' | 'approve' | 'reject' | 'withdraw';
  by: string;
}

export interface Moment {
  /** The bot's wall clock, which every deadline is read on. */
  now: number;
  frozen: boolean;
  administrators: Set<string>;
  /** Administrators, and those linked for self-service. */
  mayAsk: Set<string>;
}

export const PLAN_LASTS = 30 * 60_000;
export const APPROVAL_LASTS = 10 * 60_000;

function aged(state: State, { now }: Moment): State {
  if (now < state.deadline) return state;
  if (state.phase === 'planned') return { ...state, phase: 'dropped' };
  return state.phase === 'awaiting' ? { ...state, phase: 'Expired' } : state;
}

export function clicked(state: State, terms: Terms, { action, by }: Click, moment: Moment): State {
  const { phase } = state;
  if (by === terms.requester) {
    if (action === 'confirm' && phase === 'planned' && moment.mayAsk.has(by) && !moment.frozen)
      return { ...state, phase: terms.approvals > 0 ? 'awaiting' : 'agreed', deadline: moment.now + APPROVAL_LASTS };
    if (action === 'withdraw' && phase === 'planned') return { ...state, phase: 'dropped' };
    if (action === 'withdraw' && (phase === 'awaiting' || phase === 'agreed')) return { ...state, phase: 'Cancelled' };
  } else if (action === 'withdraw') {
    if (moment.administrators.has(by) && (phase === 'awaiting' || phase === 'agreed'))
      return { ...state, phase: 'Cancelled' };
  } else if (phase === 'awaiting' && moment.administrators.has(by)) {
    if (action === 'reject') return { ...state, phase: 'Rejected' };
    if (action === 'approve' && !state.approvers.includes(by)) {
      const approvers = [...state.approvers, by];
      return { ...state, approvers, phase: approvers.length < terms.approvals ? 'awaiting' : 'agreed' };
    }
  }
  return state;
}

/** Where a change can be once the bot has had its turn. One that cannot be checked waits, and at some point fails. */
function departed(state: State, terms: Terms, { administrators, mayAsk, frozen }: Moment): State[] {
  if (state.phase !== 'agreed') return [state];
  // A change that is already waiting for a freeze to end need not notice a lock until then.
  if (terms.locked) return [...(frozen ? [state] : []), { ...state, phase: 'Stale' }];
  if (frozen) return [state];
  if (terms.uncheckable) return [state, { ...state, phase: 'Failed' }];
  const entitled = mayAsk.has(terms.requester) && state.approvers.every((name) => administrators.has(name));
  return [{ ...state, phase: entitled ? 'sent' : 'Stale' }];
}

/** Every state that simultaneous clicks can lead to: in any order, with the bot's turn before, between or after them. */
export function possibleAfter(states: State[], terms: Terms, clicks: Click[], moment: Moment): State[] {
  const current = states.map((state) => aged(state, moment));
  const gone = current.flatMap((state) => departed(state, terms, moment));
  const outcomes = clicks.flatMap((click, index) => {
    const next = [...current, ...gone].map((state) => clicked(state, terms, click, moment));
    return possibleAfter(next, terms, clicks.toSpliced(index, 1), moment);
  });
  return [...new Map((clicks.length > 0 ? outcomes : gone).map((state) => [JSON.stringify(state), state])).values()];
}
