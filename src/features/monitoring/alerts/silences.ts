import { loadLatestIncidents } from '../../../alerts/flapping.ts';
import { isSilenceOfSystem, loadActiveSilences, type Silence } from '../../../alerts/silences.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import { timeColumn } from '../../../text/columns.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatDuration } from '../../../text/times.ts';
import { capitalised } from '../../../text/words.ts';

export const alertSilences = defineReadCommand({
  name: 'alert silences',
  ownsBareVerb: true,
  summary: 'List the silences that are in force',
  fields: COMMON_LIST_FIELDS,
  async read(values, { store: { db }, clock }) {
    const incidents = await loadLatestIncidents(db, clock.now());
    const ends = timeColumn<Silence>(
      ({ until }) => until,
      (until) => formatDuration(until - clock.now()),
    );
    return listAnswer<Silence>(values, {
      noun: 'silence',
      items: await loadActiveSilences(db, clock.now()),
      columns: {
        Covers: {
          shown: ({ title }) => title,
          data: {
            Covers: ({ title }) => title,
            System: (silence) =>
              isSilenceOfSystem(silence) ? silence.scope : incidents.get(silence.scope)?.alert.systemId,
          },
        },
        'Ends in': { shown: ends, data: { Ends: ends } },
        By: (silence) => silence.set_by,
        Reason: (silence) => silence.reason,
      },
      total: () => 'in every channel',
      rowsPrompt: 'End a silence',
      open(silence) {
        const incident = incidents.get(silence.scope);
        const target = isSilenceOfSystem(silence) ? silence.scope : incident && `--alert ${incident.id}`;
        return target ? { label: capitalised(silence.title), line: `alert unsilence ${target}` } : undefined;
      },
      empty: richText`Before maintenance, keep a system quiet with ${commandToType('alert silence')}.`,
    });
  },
});
