export type Fields = Record<string, unknown>;

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A copy in which every object, innermost first, has been through `change`. */
export function mapObjects(value: unknown, change: (fields: Fields) => Fields): unknown {
  if (Array.isArray(value)) return value.map((item) => mapObjects(item, change));
  if (!isObject(value)) return value;
  return change(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapObjects(item, change)])));
}

/** A copy in which each field that has a rule, at any depth, has been through it. */
export function mapFields(value: unknown, rules: Record<string, (value: unknown) => unknown>): unknown {
  return mapObjects(value, (fields) => {
    const changed = Object.entries(rules).filter(([key]) => key in fields);
    return { ...fields, ...Object.fromEntries(changed.map(([key, rule]) => [key, rule(fields[key])])) };
  });
}

/** A rule that changes text, or each text in a list, and leaves other values alone. */
export function onText(change: (text: string) => unknown): (value: unknown) => unknown {
  const rule = (value: unknown) => (typeof value === 'string' ? change(value) : value);
  return (value) => (Array.isArray(value) ? value.map(rule) : rule(value));
}
