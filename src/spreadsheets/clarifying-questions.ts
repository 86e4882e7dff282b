import { createHash } from 'node:crypto';
import { Refusal } from '../text/refusal.ts';

export interface SheetQuestion {
  label: string;
  hint?: string | undefined;
  /** Without any, the answer is typed. */
  options?: { value: string; label: string }[] | undefined;
}

/** The sheet can be read once the person has said more about it. */
export class UnansweredQuestionsRefusal extends Refusal {}

/** Gathers what a sheet leaves open, and gives the answers that the person has already made. */
export class SheetQuestions {
  readonly asked: (SheetQuestion & { id: string; answer: string | undefined })[] = [];
  readonly #answers: Record<string, string>;

  constructor(answers: Record<string, string> = {}) {
    this.#answers = answers;
  }

  /** The id comes from the wording, so that an answer is never taken for that of another question. */
  ask(question: SheetQuestion): string | undefined {
    const id = createHash('sha256').update(question.label).digest('hex').slice(0, 12);
    const given = this.#answers[id]?.trim() || undefined;
    const answer = question.options?.every(({ value }) => value !== given) ? undefined : given;
    this.asked.push({ ...question, id, answer });
    return answer;
  }
}
