import { CouldNotCheck } from '../text/refusal.ts';
import { toSlackFailure } from './clients.ts';

/** For `.catch`: the answer that each of Slack's errors stands for. Any other error becomes a CouldNotCheck. */
export function mapSlackErrorsToValues<T>(question: string, answers: Record<string, T>): (error: unknown) => T {
  return (error) => {
    const { code } = toSlackFailure(error);
    const answer = Object.entries(answers).find(([known]) => known === code);
    if (!answer) throw new CouldNotCheck(`Slack did not say ${question} (${code}).`);
    return answer[1];
  };
}
