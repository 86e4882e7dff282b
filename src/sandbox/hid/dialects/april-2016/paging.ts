import { invalidFieldError } from '../../api/errors.ts';

const PAGE_SIZE = 100;

/** Holds `=`, `+` and `/`, as real tokens can, so a client that does not encode it is found out. */
const tokenFor = (offset: number): string => `c2Nhbj+s/${btoa(`offset:${offset}`)}=`;

export function pageOfItems(items: unknown[], query: URLSearchParams) {
  const token = query.get('nextToken');
  const start = token === null ? 0 : offsetIn(token);
  const end = start + PAGE_SIZE;
  return {
    resources: items.slice(start, end),
    total: items.length,
    nextToken: end < items.length ? tokenFor(end) : null,
  };
}

function offsetIn(token: string): number {
  const decoded = Buffer.from(token.slice(token.indexOf('/') + 1), 'base64').toString();
  const offset = Number(decoded.match(/^offset:(\d+)$/)?.[1] ?? 0);
  if (token !== tokenFor(offset)) throw invalidFieldError('nextToken', 'this server did not issue it');
  return offset;
}
