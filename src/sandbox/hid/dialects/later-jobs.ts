import { invalid } from '../api/errors.ts';
import { type Fields, isObject, mapFields, onText } from './json.ts';

/** `12` becomes `12 (00:00:0C)`, the volume's address on the array. */
const withAddress = onText((id) => {
  const hex = Number(id).toString(16).toUpperCase().padStart(6, '0');
  return `${id} (${hex.replace(/(..)(..)(..)/, '$1:$2:$3')})`;
});

function laterReport(report: unknown): unknown {
  if (!isObject(report)) return report;
  const { message, messageCode, messageParameters, ...rest } = report;
  const parameters = mapFields(messageParameters, { volumeId: withAddress });
  return { ...rest, reportMessage: { text: message, messageCode, parameters } };
}

export const isJob = (fields: Fields): boolean => 'parentJobId' in fields;

export const laterJob = ({ id, title, reports, ...rest }: Fields): Fields => ({
  jobId: id,
  title: { text: title, messageCode: 'JobTitleMessage', parameters: {} },
  ...rest,
  reports: Array.isArray(reports) ? reports.map(laterReport) : reports,
});

export function matchingJobs(jobs: Fields[], query: URLSearchParams): Fields[] {
  const search = query.get('q');
  const parent = search?.match(/^parentJobId:(\S+)$/)?.[1];
  if (search !== null && parent === undefined) throw invalid('q', 'it must be parentJobId:ID');
  const from = query.get('fromStartDate') ?? '0';
  if (!/^\d+$/.test(from)) throw invalid('fromStartDate', 'it must be in epoch milliseconds');
  return (
    jobs
      .filter(({ parentJobId }) => parent === undefined || parentJobId === parent)
      // A child that is still waiting has no date, and has not started before any.
      .filter(({ startDate }) => typeof startDate !== 'number' || startDate >= Number(from))
  );
}
