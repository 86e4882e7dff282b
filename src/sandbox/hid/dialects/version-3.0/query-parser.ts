import { invalidFieldError } from '../../api/errors.ts';

export type SearchQuery =
  { operator: 'AND' | 'OR'; parts: SearchQuery[] } | { field: string; accepts: (value: string) => boolean };

/** Lucene's special characters need a backslash, as does a space. A bare `*` is a wildcard. */
const TERM = /^(?:\\.|[^\s+\-&|!(){}[\]^"~?:\\/])+/;
/** The product's own client sends a job's id with its dashes bare. */
const JOB_ID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/;
const PHRASE = /^"((?:\\.|[^"\\])*)"/;
const RANGE = /^\[(\d+|\*) TO (\d+|\*)\]/;

/** Ignores letter case, so a client has to compare the rows again. */
function matcher(text: string, wildcard: boolean): (value: string) => boolean {
  const source = text.replace(/\\?(.)/gs, (written, character: string) =>
    wildcard && written === '*' ? '.*' : character.replace(/[^\w\s]/, '\\$&'),
  );
  const pattern = new RegExp(`^${source}$`, 'is');
  return (value) => pattern.test(value);
}

const between = (low: string, high: string) => (value: string) =>
  /^\d+$/.test(value) &&
  (low === '*' || Number(value) >= Number(low)) &&
  (high === '*' || Number(value) <= Number(high));

/** Reads the part of Lucene's syntax that clients are seen to use. AND binds tighter than OR. */
export function parseSearchQuery(text: string, fields: readonly string[]): SearchQuery {
  let rest = text.trimStart();

  function take(pattern: RegExp): string[] | undefined {
    const found = rest.match(pattern) ?? undefined;
    rest = rest.slice(found?.[0].length ?? 0);
    return found;
  }

  const unexpected = () => invalidFieldError('q', rest ? `it cannot be read from ${rest}` : 'it ends too soon');

  function joined(operator: 'AND' | 'OR', part: () => SearchQuery): SearchQuery {
    const parts = [part()];
    while (take(new RegExp(`^ +${operator} +`))) parts.push(part());
    return { operator, parts };
  }

  const expression = (field?: string): SearchQuery => joined('OR', () => joined('AND', () => clause(field)));

  function value(field: string): SearchQuery {
    const [, low, high] = take(RANGE) ?? [];
    if (low && high) return { field, accepts: between(low, high) };
    const phrase = take(PHRASE)?.[1];
    if (phrase !== undefined) return { field, accepts: matcher(phrase, false) };
    const [term] = (/jobId$/i.test(field) ? take(JOB_ID) : undefined) ?? take(TERM) ?? [];
    if (term === undefined) throw unexpected();
    return { field, accepts: matcher(term, true) };
  }

  /** Inside `field:(…)`, values stand alone. */
  function clause(field?: string): SearchQuery {
    if (take(/^\( */)) {
      const inner = expression(field);
      if (!take(/^ *\)/)) throw unexpected();
      return inner;
    }
    if (field !== undefined) return value(field);
    const name = take(/^(\w+):/)?.[1];
    if (name === undefined) throw unexpected();
    if (!fields.includes(name)) throw invalidFieldError('q', `there is no field ${name}`);
    return clause(name);
  }

  const query = expression();
  if (rest.trim() !== '') throw unexpected();
  return query;
}
