import type { ConnectionFault } from '../../runtime/connection-fault.ts';
import { capitalised } from '../../text/words.ts';

export type DoctorFinding =
  | { verdict: 'ok' | 'skip'; subject: string; detail: string }
  | { verdict: 'warn' | 'FAIL'; subject: string; detail: string; fix: string };

export const okFinding = (subject: string, detail: string): DoctorFinding => ({ verdict: 'ok', subject, detail });
export const skippedFinding = (subject: string, detail: string): DoctorFinding => ({
  verdict: 'skip',
  subject,
  detail,
});

export function warningFinding(subject: string, detail: string, fix: string): DoctorFinding {
  return { verdict: 'warn', subject, detail, fix };
}

export function failedFinding(subject: string, detail: string, fix: string): DoctorFinding {
  return { verdict: 'FAIL', subject, detail, fix };
}

export const connectionFinding = (subject: string, { problem, fix }: ConnectionFault): DoctorFinding =>
  failedFinding(subject, `${problem}.`, `${capitalised(fix)}.`);

export function formatFinding(finding: DoctorFinding): string {
  const lines = `${finding.subject}: ${finding.detail}${'fix' in finding ? `\nFix: ${finding.fix}` : ''}`;
  return finding.verdict.padEnd(6) + lines.replaceAll('\n', '\n      ');
}
