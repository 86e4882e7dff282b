import type { z } from 'zod';

/** Slack says no, under one of its own error names, because of the state of the workspace. */
export class SlackApiError extends Error {
  readonly code: string;
  readonly problems: string[];
  /** Further fields of the reply, such as the scope that was needed. */
  readonly details: object;

  constructor(code: string, problems: string[] = [], details: object = {}) {
    super(problems.length > 0 ? `${code} (${problems.join('; ')})` : code);
    this.code = code;
    this.problems = problems;
    this.details = details;
  }
}

/** A refusal that the app brought on itself. */
export class SlackRuleViolation extends SlackApiError {}

export function parseOrRefuse<T>(schema: z.ZodType<T>, value: unknown, code: string, root: string[] = []): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `/${[...root, ...path].join('/')}: ${message}`);
  throw new SlackRuleViolation(code, problems);
}

/** Text that is not JSON comes back unchanged, for a schema to refuse by name. */
export function parseJsonOrKeepText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
