import { Doubt } from '../basics/refusal.ts';
import { failureOf } from './clients.ts';

/** For `.catch`: the answer that each of Slack's errors stands for. Any other error is a doubt. */
export function meaning<T>(question: string, answers: Record<string, T>): (error: unknown) => T {
  return (error) => {
    const { code } = failureOf(error);
    const answer = Object.entries(answers).find(([known]) => known === code);
    if (!answer) throw new Doubt(`Slack did not say ${question} (${code}).`);
    return answer[1];
  };
}
