import { SlackApiError } from '../refusal.ts';

export interface ViewRefusalRule {
  /** Is given the view as JSON. Left out, every view is refused. */
  when?: (json: string) => boolean;
  error?: 'invalid_arguments' | 'view_too_large';
}

/** Views that Slack refuses although they keep to its documented limits, however they reach it. */
export class ViewRefusalInjector {
  readonly #rules = new Set<ViewRefusalRule>();

  add(rule: ViewRefusalRule = {}): () => void {
    this.#rules.add(rule);
    return () => this.#rules.delete(rule);
  }

  errorFor(view: unknown): string | undefined {
    const rule = [...this.#rules].find(({ when }) => when?.(JSON.stringify(view)) ?? true);
    return rule && (rule.error ?? 'invalid_arguments');
  }

  requireAccepted(view: unknown): void {
    const error = this.errorFor(view);
    if (error) throw new SlackApiError(error);
  }
}
