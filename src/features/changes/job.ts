import { loadChangeThatStartedJob } from '../../changes/records/history.ts';
import { describeRequesterAndTime } from '../../command-kit/change-facts.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { enumField, wordField } from '../../command-kit/fields/basic.ts';
import { optional, positional } from '../../command-kit/fields/field.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';
import {
  createdVolumeIds,
  indexJobFamilies,
  type Job,
  jobApi,
  jobFailureCauses,
  withJobReportsHidden,
} from '../../hid/api/jobs.ts';
import { undefinedIfNotFound } from '../../hid/errors.ts';
import { timeColumn } from '../../text/columns.ts';
import { factList, paragraph, table } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { inlineCode, joinRichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { formatDuration } from '../../text/times.ts';
import { capitalised, countWithNoun, quoteAndTruncate } from '../../text/words.ts';
import { formatVolumeId } from '../block/volumes/volume-facts.ts';

const SHORT_ID = 8;
const MOST_CHILDREN_SHOWN = 30;
const STATES = ['running', 'succeeded', 'partly succeeded', 'failed'] as const;

const stateOf = (job: Job): string => (job.state === 'unrecognised' ? job.status : capitalised(job.state));

export const jobList = defineReadCommand({
  name: 'job list',
  summary: "List HID's jobs, newest first",
  live: true,
  fields: {
    status: optional({ ...enumField({ label: 'Status', hint: 'Only jobs in this state.' }, STATES), takes: 'phrase' }),
    ...COMMON_LIST_FIELDS,
  },
  async read(values, { reader, clock }) {
    const jobs = await reader.list(jobApi.list(), 'job');
    return listAnswer<Job>(values, {
      noun: 'job',
      where: [values.status && `(${values.status})`],
      items: jobs
        .filter((job) => job.parentId === undefined && (!values.status || job.state === values.status))
        .sort((a, b) => (b.startedAt ?? clock.now()) - (a.startedAt ?? clock.now())),
      lead: ['Title', 'Status', 'Started'],
      open: (job) => ({ label: job.title, line: `job show ${job.id}` }),
      columns: {
        Id: { shown: (job) => job.id.slice(0, SHORT_ID), data: { Id: (job) => job.id } },
        Title: (job) => job.title,
        Status: stateOf,
        Started: timeColumn(
          (job) => job.startedAt,
          (at) => `${formatDuration(clock.now() - at)} ago`,
        ),
        Account: (job) => job.user,
      },
    });
  },
});

export const jobShow = defineReadCommand({
  name: 'job show',
  summary: 'Show a job, its steps, and why it failed',
  live: true,
  fields: { job: positional(wordField({ label: 'Job', hint: 'Its id, or the start of it.' }, 'job', String)) },
  async read({ job: typed }, { reader, store, hid }) {
    const jobs = await reader.list(jobApi.list(), 'job');
    const matches = jobs.filter(({ id }) => id.toLowerCase().startsWith(typed.toLowerCase()));
    const exact = matches.find(({ id }) => id.length === typed.length);
    if (!exact && matches.length > 1) {
      const some = joinRichText(
        matches.slice(0, 5).map(({ id, title }) => richText`${inlineCode(id)}  ${title}`),
        '\n',
      );
      throw new Refusal(
        richText`${quoteAndTruncate(typed)} starts the ids of ${countWithNoun(matches.length, 'job')}:\n${some}`,
        'job',
      );
    }
    const job = await reader.read(jobApi.get((exact ?? matches[0])?.id ?? typed)).catch(undefinedIfNotFound);
    if (!job) throw new Refusal(`HID has no job ${quoteAndTruncate(typed)}.`, 'job');

    const change = await loadChangeThatStartedJob(store.db, [job.id, job.parentId ?? job.id]);
    const quotable = change?.steps.every(({ call, jobId }) => hid.canRedact(call.write, jobId)) ?? true;
    const family = quotable ? indexJobFamilies(jobs)(job) : withJobReportsHidden(indexJobFamilies(jobs)(job));
    const { descendants } = family;
    const causes = jobFailureCauses(family);
    return {
      title: `${stateOf(job)}: ${job.title || 'job'}`,
      parts: [
        paragraph((causes.length > 0 ? causes : family.job.reports.map(({ text }) => text)).join('\n')),
        factList({
          Id: [inlineCode(job.id)],
          'Part of': job.parentId && [inlineCode(job.parentId)],
          Account: job.user,
          'Requested by': change && describeRequesterAndTime(change),
          Started: job.startedAt === undefined ? undefined : [timeInReadersZone(job.startedAt)],
          Took: job.startedAt && job.endedAt ? formatDuration(job.endedAt - job.startedAt) : undefined,
          'New volumes': createdVolumeIds(family)
            .map((id) => formatVolumeId({ id }))
            .join(', '),
          Steps:
            descendants.length > MOST_CHILDREN_SHOWN
              ? `${descendants.length}, of which the first are below`
              : undefined,
        }),
        table(descendants.slice(0, MOST_CHILDREN_SHOWN), { Step: (child) => child.title, Status: stateOf }),
      ],
    };
  },
});
