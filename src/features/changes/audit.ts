import type { AuditRow } from '../../audit/record.ts';
import { loadAuditPagesNewestFirst, loadLatestNameOfActor } from '../../audit/search.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { wordField } from '../../command-kit/fields/basic.ts';
import { optional, withFlagAliases } from '../../command-kit/fields/field.ts';
import { parseSlackId } from '../../command-kit/fields/people.ts';
import { timeField } from '../../command-kit/fields/times.ts';
import { COMMON_LIST_FIELDS, pagedListAnswer } from '../../command-kit/lists.ts';
import { timeColumn } from '../../text/columns.ts';
import { formatTimeInZone } from '../../text/times.ts';

export const auditList = defineReadCommand({
  name: 'audit list',
  summary: 'List who changed what, and who agreed to it',
  example: '--resource ora_old --since 7d',
  fields: {
    person: withFlagAliases(
      optional(
        wordField(
          { label: 'Person', hint: 'Only what this person did.' },
          '@person',
          (typed) => parseSlackId(typed) ?? typed.replace(/^@/, ''),
        ),
      ),
      'user',
    ),
    resource: optional(
      wordField({ label: 'Resource', hint: 'Only entries about this name or id, deleted or not.' }, 'name', String),
    ),
    change: optional(wordField({ label: 'Change', hint: "Only this change's entries." }, 'id', String)),
    since: optional(timeField({ label: 'Since', hint: 'As in 7d, yesterday or 2026-12-01.' }, 'back')),
    until: optional(timeField({ label: 'Until', hint: 'Up to, and not including, this time.' }, 'back')),
    match: {
      ...COMMON_LIST_FIELDS.match,
      hint: 'Text in the event, or in the title, reason or members of its change.',
    },
    page: COMMON_LIST_FIELDS.page,
  },
  async read(values, { store, permissions }) {
    const { timeZone } = permissions.person;
    const { person, change, since, until } = values;
    const resource = values.resource && (parseSlackId(values.resource) ?? values.resource);
    const entries = await loadAuditPagesNewestFirst(store.db, { ...values, resource, changeId: change });
    return pagedListAnswer<AuditRow>(values, {
      noun: 'audit entry',
      plural: 'audit entries',
      where: [
        person && `by ${(await loadLatestNameOfActor(store.db, person)) ?? person}`,
        resource && `about ${resource}`,
        change && `of change ${change}`,
        since !== undefined && `since ${formatTimeInZone(since, timeZone)}`,
        until !== undefined && `before ${formatTimeInZone(until, timeZone)}`,
      ],
      ...entries,
      open: ({ change_id, summary }) => (change_id ? { label: summary, line: `change show ${change_id}` } : undefined),
      columns: {
        [`Time (${timeZone})`]: {
          shown: ({ at }) => formatTimeInZone(at, timeZone),
          data: { Time: timeColumn(({ at }) => at) },
        },
        Who: (entry) => entry.actor_name,
        Event: (entry) => entry.event,
        What: (entry) => entry.summary,
        Change: (entry) => entry.change_id,
      },
    });
  },
});
