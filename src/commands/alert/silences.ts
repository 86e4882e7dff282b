import { loadActiveSilences, type Silence } from '../../alerts/silences.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';
import { formatDuration } from '../../text/durations.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';

export const alertSilences = defineReadCommand({
  name: 'alert silences',
  summary: 'List the silences that are in force',
  fields: COMMON_LIST_FIELDS,
  read: async (values, { store, clock }) =>
    listAnswer<Silence>(values, {
      noun: 'silence',
      items: await loadActiveSilences(store.db, clock.now()),
      columns: {
        Covers: (silence) => silence.title,
        'Ends in': { value: ({ until }) => until - clock.now(), show: formatDuration },
        By: (silence) => silence.set_by,
        Reason: (silence) => silence.reason,
      },
      empty: richText`Before maintenance, keep a system quiet with ${inlineCode('/hid alert silence')}.`,
    }),
});
