import { mayReadEverything } from '../../../access/permissions.ts';
import type { Incident } from '../../../alerts/alert.ts';
import { alertNextSteps } from '../../../alerts/card-buttons.ts';
import { alertedResourceName, alertLevelName, describeIncident, incidentStatus } from '../../../alerts/description.ts';
import { readAlertImpact } from '../../../alerts/impact.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { positional } from '../../../command-kit/fields/field.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import { capitalised } from '../../../text/words.ts';
import { alertCardField } from './fields.ts';

export const alertShow = defineReadCommand({
  name: 'alert show',
  summary: 'Show an alert with what it affects now, or the alerts in a digest',
  openToRequesters: true,
  live: true,
  fields: { alert: positional(alertCardField), ...COMMON_LIST_FIELDS },
  async read({ alert: { id, incidents }, ...values }, { store: { db }, clock, reader, permissions }) {
    const list = await listAnswer<Incident>(values, {
      noun: 'alert',
      where: [`in digest ${id}`],
      items: incidents,
      columns: {
        Id: (incident) => incident.id,
        State: (incident) =>
          incidentStatus(incident) === 'firing'
            ? alertLevelName(incident.alert)
            : capitalised(incidentStatus(incident)),
        Part: ({ alert }) => alertedResourceName(alert),
        System: ({ alert }) => alert.systemId,
        Description: ({ alert }) => alert.description,
      },
    });
    const own = incidents.find((incident) => incident.id === id);
    if (!own) return list;
    const context = await readAlertImpact(own.alert, { db, clock, reader });
    return {
      ...describeIncident(
        { ...own, contextReadAt: undefined, context },
        { showsSilence: mayReadEverything(permissions) },
      ),
      ...(list.whole && { whole: list.whole }),
      next: alertNextSteps(id, incidents),
    };
  },
});
