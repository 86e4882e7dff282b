export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A copy in which every object, innermost first, has been through `change`. */
export function mapObjectsDeeply(value: unknown, change: (fields: JsonObject) => JsonObject): unknown {
  if (Array.isArray(value)) return value.map((item) => mapObjectsDeeply(item, change));
  if (!isObject(value)) return value;
  const copy = { ...value };
  for (const key in value) if (typeof value[key] === 'object') copy[key] = mapObjectsDeeply(value[key], change);
  return change(copy);
}

/** A copy in which each field that has a rule, at any depth, has been through it, and then its object through `then`. */
export function mapFieldsDeeply(
  value: unknown,
  rules: Record<string, (value: unknown) => unknown>,
  then = (fields: JsonObject) => fields,
): unknown {
  const entries = Object.entries(rules);
  return mapObjectsDeeply(value, (copy) => {
    for (const [key, rule] of entries) if (key in copy) copy[key] = rule(copy[key]);
    return then(copy);
  });
}

/** A rule that changes text, or each text in a list, and leaves other values alone. */
export function stringMapperFor(change: (text: string) => unknown): (value: unknown) => unknown {
  const rule = (value: unknown) => (typeof value === 'string' ? change(value) : value);
  return (value) => (Array.isArray(value) ? value.map(rule) : rule(value));
}
