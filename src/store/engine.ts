export type Engine = 'sqlite' | 'postgres';

export const engineOf = (url: string): Engine => (/^postgres(ql)?:\/\//i.test(url) ? 'postgres' : 'sqlite');

/** The database's address as it may be shown: a PostgreSQL URL can hold a password. */
export function describeDatabase(url: string): string {
  if (engineOf(url) === 'sqlite') return url;
  const { host = '', pathname = '' } = URL.parse(url) ?? {};
  return `postgres://${host}${pathname}`;
}

/** SQLite's drivers cut text short at a NUL, and PostgreSQL refuses it. */
export const storable = (value: unknown): unknown =>
  typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value;
