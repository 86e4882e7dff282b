import type { Account } from '../state/estate.ts';

export type Exchange = {
  /** The route that answered, as `METHOD /v1/path/{param}`. */
  operation: string;
  query: URLSearchParams;
  account: Account;
};

/** Routes speak as 2015 servers did. A dialect translates on the way in and on the way out. */
export type Dialect = {
  /** The 2015 spelling of a path, or undefined if this release does not offer it. */
  path: (path: string) => string | undefined;
  request: (body: unknown) => unknown;
  /** Whether work on this path is done at once, where a 2015 server might start a job. */
  isSynchronous: (path: string) => boolean;
  /** Error replies are alike in every release, and do not come here. */
  reply: (body: unknown, exchange: Exchange) => unknown;
};

export const release2015: Dialect = {
  path: (path) => path,
  request: (body) => body,
  isSynchronous: () => false,
  reply: (body) => body,
};
