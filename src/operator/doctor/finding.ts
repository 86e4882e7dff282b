export type Finding =
  | { verdict: 'ok' | 'skip'; subject: string; detail: string }
  | { verdict: 'warn' | 'FAIL'; subject: string; detail: string; fix: string };

export const passed = (subject: string, detail: string): Finding => ({ verdict: 'ok', subject, detail });
export const skipped = (subject: string, detail: string): Finding => ({ verdict: 'skip', subject, detail });

export function warned(subject: string, detail: string, fix: string): Finding {
  return { verdict: 'warn', subject, detail, fix };
}

export function failed(subject: string, detail: string, fix: string): Finding {
  return { verdict: 'FAIL', subject, detail, fix };
}

export function describe(finding: Finding): string {
  const lines = `${finding.subject}: ${finding.detail}${'fix' in finding ? `\nFix: ${finding.fix}` : ''}`;
  return finding.verdict.padEnd(6) + lines.replaceAll('\n', '\n      ');
}
