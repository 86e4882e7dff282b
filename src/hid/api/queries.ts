import type { HidListResult, HidRead } from '../endpoint.ts';

// The successors' `q=`. It is not known how it treats letter case or punctuation, so its rows are only candidates.

/** Keeps a request's address short, and its answer to a page or two. */
const TERMS_PER_QUERY = 50;

/** Text as one term of a query. The language looks like Lucene's, so whatever has a meaning there is escaped. */
export const escapeQueryTerm = (text: string): string =>
  Buffer.from(text)
    .toString()
    .replace(/[^\p{L}\p{N}_.]|^(?:AND|OR|NOT|TO)$/gu, '\\$&');

/** What is sought in one field. A row that meets any of these is a candidate. */
export interface FieldSearchCriteria {
  equal?: string[] | undefined;
  beginning?: string[] | undefined;
  containing?: string[] | undefined;
}

/** The queries that between them find every candidate. */
export function queriesForCriteria(fields: Record<string, FieldSearchCriteria | undefined>): string[] {
  const terms = Object.entries(fields).flatMap(([field, { equal = [], beginning = [], containing = [] } = {}]) => [
    ...equal.filter(Boolean).map((text) => `${field}:${escapeQueryTerm(text)}`),
    ...beginning.map((text) => `${field}:${escapeQueryTerm(text)}*`),
    ...containing.map((text) => `${field}:*${text && `${escapeQueryTerm(text)}*`}`),
  ]);
  return Array.from({ length: Math.ceil(terms.length / TERMS_PER_QUERY) }, (_, batch) =>
    terms.slice(batch * TERMS_PER_QUERY, (batch + 1) * TERMS_PER_QUERY).join(' OR '),
  );
}

/** A list, and the queries that give the wanted part of it on a server that takes them. */
export interface ListWithSearchQueries<T> {
  whole: HidRead<HidListResult<T>>;
  queries: HidRead<HidListResult<T>>[];
}

export const pathWithQuery = (path: string, query: string): string => `${path}?q=${encodeURIComponent(query)}`;

/** What a person may have meant by a word. */
export interface NameOrIdCriteria {
  name?: FieldSearchCriteria;
  ids?: string[];
}

export const numericIdCriteria = (ids: string[] = []): FieldSearchCriteria => ({
  equal: ids.filter((id) => /^\d{1,9}$/.test(id)),
});
