import { activeSilences, type Silence } from '../../alerts/silences.ts';
import { readCommand } from '../../command-kit/declaration.ts';
import { LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';
import { formatDuration } from '../../text/durations.ts';
import { code, say } from '../../text/rich-text.ts';

export const alertSilences = readCommand({
  name: 'alert silences',
  summary: 'List the silences that are in force',
  fields: LIST_FIELDS,
  read: async (values, { store, clock }) =>
    listAnswer<Silence>(values, {
      noun: 'silence',
      items: await activeSilences(store.db, clock.now()),
      columns: {
        Covers: (silence) => silence.title,
        'Ends in': { value: ({ until }) => until - clock.now(), show: formatDuration },
        By: (silence) => silence.set_by,
        Reason: (silence) => silence.reason,
      },
      empty: say`Before maintenance, keep a system quiet with ${code('/hid alert silence')}.`,
    }),
});
