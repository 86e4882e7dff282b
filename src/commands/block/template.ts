import { type Kind, nameOf, shortKeyOf } from '../../inventory/kinds.ts';
import type { Field } from '../fields/field.ts';
import { several } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';

/** Choices from one of HID's templates. Nobody knows their names, so a form finds them by any words that it shows. */
export function templates<T>(kind: Kind<T>, hint: string): Field<T[]> {
  return {
    ...several(reference(kind, { label: 'Template', hint }), 16),
    control: {
      kind: 'lookup',
      async search(query, { finder }) {
        const wanted = query.toLowerCase().split(/\s+/);
        return (await finder.all(kind)).flatMap((item) => {
          const name = nameOf(kind, item);
          const option = {
            value: shortKeyOf(kind, item),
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
