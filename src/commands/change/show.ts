import { describeChange } from '../../changes/description.ts';
import { loadChange } from '../../changes/records/load.ts';
import { readCommand } from '../../command-kit/declaration.ts';
import { changeIdField } from '../../command-kit/fields/change-id.ts';

export const changeShow = readCommand({
  name: 'change show',
  summary: 'Show a change, with its buttons',
  fields: { change: changeIdField },
  async read(values, { store }) {
    const change = await loadChange(store.db, values.change);
    return {
      ...describeChange(change),
      change,
      next: [{ label: 'Audit trail', line: `audit list --change ${change.id}` }],
    };
  },
});
