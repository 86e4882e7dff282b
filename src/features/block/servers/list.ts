import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { optional } from '../../../command-kit/fields/field.ts';
import {
  COMMON_LIST_FIELDS,
  filterByAnyColumn,
  listAnswer,
  nextStepForRow,
  sortedById,
} from '../../../command-kit/lists.ts';
import type { Server } from '../../../hid/api/servers.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { lettersAndDigits } from '../../../text/words.ts';
import { operatingSystemField } from './operating-systems.ts';
import { IQN_COLUMN, SERVER_COLUMNS } from './server-resource.ts';

/** A switch's log names a server only by its WWPN, so a whole one is a match too. */
async function matchingServers(items: Server[], query: string): Promise<Server[]> {
  const wwpn = lettersAndDigits(query.replace(/^0x/i, '')).toUpperCase();
  const owners = items.filter((server) => server.wwpns.includes(wwpn));
  return owners.length > 0
    ? owners
    : filterByAnyColumn<Server>({ items, columns: { ...SERVER_COLUMNS, ...IQN_COLUMN } }, query);
}

export const serverList = defineReadCommand({
  name: 'server list',
  summary: 'List servers',
  openToRequesters: true,
  menu: 'Servers',
  fields: {
    os: optional(operatingSystemField({ label: 'OS', hint: 'Only servers of this OS type.' })),
    ...COMMON_LIST_FIELDS,
  },
  async read(values, { finder }) {
    const all = await finder.all(SERVER_KIND);
    return listAnswer<Server>(values, {
      noun: 'server',
      where: [values.os && `running ${values.os}`],
      items: sortedById(SERVER_KIND, all).filter(({ os }) => !values.os || os === values.os),
      open: nextStepForRow('server show', SERVER_KIND),
      lead: ['Name', 'OS', 'Address'],
      columns: { ...SERVER_COLUMNS, ...(all.some(({ iqns }) => iqns) && IQN_COLUMN) },
      search: matchingServers,
      next: [
        { label: 'Attach volumes', line: 'volume attach' },
        { label: 'Add a server', line: 'server create' },
        { label: 'Check paths', line: 'server check' },
      ],
      empty: richText`A System Administrator adds one with ${commandToType('server create')}.`,
    });
  },
});
