import { invalidFieldError } from '../../api/errors.ts';
import { jobBody } from '../../reply-bodies/jobs.ts';
import type { Job } from '../../state/estate.ts';
import { mapFieldsDeeply, stringMapperFor } from '../json.ts';
import { withListFilter } from '../lists.ts';

/** `12` becomes `12 (00:00:0C)`, the volume's address on the array. */
const withAddress = stringMapperFor((id) => {
  const hex = Number(id).toString(16).toUpperCase().padStart(6, '0');
  return `${id} (${hex.replace(/(..)(..)(..)/, '$1:$2:$3')})`;
});

export function jobBody2016(job: Job) {
  const { id, title, reports, ...rest } = jobBody(job);
  return {
    jobId: id,
    title: { text: title, messageCode: 'JobTitleMessage', parameters: {} },
    ...rest,
    reports:
      reports?.map(({ message, messageCode, messageParameters, ...report }) => ({
        ...report,
        reportMessage: {
          text: message,
          messageCode,
          parameters: mapFieldsDeeply(messageParameters, { volumeId: withAddress }),
        },
      })) ?? null,
  };
}

function dateIn(query: URLSearchParams, name: string): number {
  const text = query.get(name) ?? '';
  const date = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\+0000$/.test(text)
    ? Date.parse(text.replace('+0000', 'Z'))
    : Number.NaN;
  if (Number.isNaN(date))
    throw invalidFieldError(name, 'both dates are needed, in the form 2016-03-02T09:00:00.000+0000');
  return date;
}

export const withStartDateFilter = withListFilter(['fromStartDate', 'toStartDate'], (jobs, query) => {
  if (!query.has('fromStartDate') && !query.has('toStartDate')) return jobs;
  const [from, to] = [dateIn(query, 'fromStartDate'), dateIn(query, 'toStartDate')];
  // A child that is still waiting has no date to be left out by.
  return jobs.filter(({ startDate }) => typeof startDate !== 'number' || (startDate >= from && startDate <= to));
});
