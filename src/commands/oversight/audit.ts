import { localTime } from '../../basics/moments.ts';
import type { AuditRow } from '../../changes/audit.ts';
import { nameInLog, newestFirst } from '../../changes/audit-trail.ts';
import { read } from '../command.ts';
import { alsoCalled, optional } from '../fields/field.ts';
import { moment } from '../fields/moment.ts';
import { slackIdIn } from '../fields/people.ts';
import { word } from '../fields/plain.ts';
import { LIST_FIELDS, pagedListing } from '../listing.ts';

export const auditList = read({
  name: 'audit list',
  summary: 'List who changed what, and who agreed to it',
  example: '--resource ora_old --since 7d',
  fields: {
    person: alsoCalled(
      optional(
        word(
          { label: 'Person', hint: 'Only what this person did.' },
          '@person',
          (typed) => slackIdIn(typed) ?? typed.replace(/^@/, ''),
        ),
      ),
      'user',
    ),
    resource: optional(
      word({ label: 'Resource', hint: 'Only entries about this name or id, deleted or not.' }, 'name', String),
    ),
    change: optional(word({ label: 'Change', hint: "Only this change's entries." }, 'id', String)),
    since: optional(moment({ label: 'Since', hint: 'As in 7d, yesterday or 2026-12-01.' }, 'back')),
    until: optional(moment({ label: 'Until', hint: 'Up to, and not including, this time.' }, 'back')),
    match: LIST_FIELDS.match,
    page: LIST_FIELDS.page,
  },
  async read(values, { store, standing }) {
    const { timeZone } = standing.person;
    const { person, change, since, until } = values;
    const resource = values.resource && (slackIdIn(values.resource) ?? values.resource);
    const entries = await newestFirst(store.db, { ...values, resource, changeId: change });
    return pagedListing<AuditRow>(values, {
      noun: 'audit entry',
      plural: 'audit entries',
      where: [
        person && `by ${(await nameInLog(store.db, person)) ?? person}`,
        resource && `about ${resource}`,
        change && `of change ${change}`,
        since !== undefined && `since ${localTime(since, timeZone)}`,
        until !== undefined && `before ${localTime(until, timeZone)}`,
      ],
      ...entries,
      columns: {
        [`Time (${timeZone})`]: ({ at }) => localTime(at, timeZone),
        Who: (entry) => entry.actor_name,
        Event: (entry) => entry.event,
        What: (entry) => entry.summary,
        Change: (entry) => entry.change_id,
      },
    });
  },
});
