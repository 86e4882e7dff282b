import type { Job, JobReport } from '../state/estate.ts';

const STATUSES: Record<Job['status'], string> = {
  running: 'IN_PROGRESS',
  succeeded: 'SUCCESS',
  'partly succeeded': 'SUCCESS_WITH_ERRORS',
  failed: 'FAILED',
};

/** Job reports and error replies share this shape. */
export const reportOrErrorMessageBody = ({
  message,
  code,
  parameters,
}: Pick<JobReport, 'message' | 'code' | 'parameters'>) => ({
  message,
  messageCode: code,
  messageParameters: parameters,
});

const reportBody = (report: JobReport) => ({
  ...reportOrErrorMessageBody(report),
  severity: report.severity.toUpperCase(),
  creationDate: report.at,
});

export const jobBody = (job: Job) => ({
  id: job.id,
  parentJobId: job.parentId,
  title: job.title,
  user: job.user,
  tenant: '0',
  subTenant: '0',
  status: STATUSES[job.status],
  startDate: job.startedAt,
  endDate: job.endedAt,
  reports: job.status === 'running' ? null : job.reports.map(reportBody),
});
