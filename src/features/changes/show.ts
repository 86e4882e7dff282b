import { describeChange } from '../../changes/description.ts';
import { loadReadableChangeOrRefuse } from '../../command-kit/change-facts.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { wordField } from '../../command-kit/fields/basic.ts';
import { positional } from '../../command-kit/fields/field.ts';
import { factList } from '../../text/document.ts';
import { commandToType } from '../../text/rich-text.ts';

export const changeIdField = positional(
  wordField({ label: 'Change', hint: 'The id at the foot of its card.' }, 'id', (typed) => typed.toLowerCase()),
);

export const changeShow = defineReadCommand({
  name: 'change show',
  summary: 'Show a change, with its buttons',
  openToRequesters: true,
  fields: { change: changeIdField },
  async read(values, context) {
    const change = await loadReadableChangeOrRefuse(context, values.change);
    const { line } = change.request;
    const { title, parts } = describeChange(change, { withPlan: true });
    return {
      title,
      parts: parts.toSpliced(-1, 0, factList({ Command: line && [commandToType(line)] })),
      change,
      next: [{ label: 'Audit trail', line: `audit list --change ${change.id}` }],
    };
  },
});
