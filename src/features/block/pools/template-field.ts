import { listField } from '../../../command-kit/fields/basic.ts';
import type { Field } from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { displayName, type ResourceKind, shortUniqueKey } from '../../../inventory/kinds/kind.ts';

/** Choices from one of HID's templates. Nobody knows their names, so a form finds them by any words that it shows. */
export function templateChoicesField<T>(kind: ResourceKind<T>, hint: string): Field<T[]> {
  return {
    ...listField(resourceField(kind, { label: 'Template', hint }), 16),
    control: {
      kind: 'lookup',
      async search(query, { finder }) {
        const wanted = query.toLowerCase().split(/\s+/);
        return (await finder.all(kind)).flatMap((item) => {
          const name = displayName(kind, item);
          const option = {
            value: shortUniqueKey(kind, item),
            label: kind.caption?.(item) ?? name,
            detail: kind.describe(item),
          };
          const shown = `${name} ${option.label} ${option.detail}`.toLowerCase();
          return wanted.every((word) => shown.includes(word)) ? [option] : [];
        });
      },
    },
  };
}
