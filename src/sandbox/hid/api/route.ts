import type { ZodType } from 'zod';
import type { JobDefinition } from '../jobs/runner.ts';
import { type LocalAccount, MONITORING_ROLE, type Role, type StorageEstate } from '../state/estate.ts';
import { invalidFieldError } from './errors.ts';
import type { SessionTokenStore } from './sessions.ts';

export type ApiReply = { status: number; body?: unknown; headers?: Record<string, string> };

export type RouteHandlerContext = {
  estate: StorageEstate;
  now: number;
  account: LocalAccount;
  tokens: SessionTokenStore;
  token: string;
  body: unknown;
  query: URLSearchParams;
  /** The decoded value of a `{name}` in the route's path. */
  param: (name: string) => string;
  startJob: (work: JobDefinition) => ApiReply;
};

export type Route = {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  /** The caller needs any one of these. */
  roles: readonly Role[];
  takesPassword?: true;
  takesBody?: true;
  /** The query parameters that it takes. Any other is refused. */
  parameters?: readonly string[];
  handle: (call: RouteHandlerContext) => ApiReply;
};

export const STORAGE_ROLE_ONLY = ['StorageAdministrator'] as const;
export const SYSTEM_ROLE_ONLY = ['SystemAdministrator'] as const;
export const SECURITY_ROLE_ONLY = ['SecurityAdministrator'] as const;
export const ANY_ROLE = [...STORAGE_ROLE_ONLY, ...SYSTEM_ROLE_ONLY, ...SECURITY_ROLE_ONLY, MONITORING_ROLE] as const;

export const okReply = (body: unknown): ApiReply => ({ status: 200, body });
export const createdReply = (body: unknown): ApiReply => ({ status: 201, body });
export const NO_CONTENT_REPLY: ApiReply = { status: 204 };

export const operationNameOfRoute = ({ method, path }: Route): string => `${method} ${path}`;

/** A GET that every role may make. */
export const getRoute = (path: string, answer: (call: RouteHandlerContext) => unknown): Route => ({
  method: 'GET',
  path,
  roles: ANY_ROLE,
  handle: (call) => ({ status: 200, body: answer(call) }),
});

/** A POST whose body must match `schema` before `handle` sees it. */
export const postRoute = <Body>(
  path: string,
  roles: readonly Role[],
  schema: ZodType<Body>,
  handle: (call: RouteHandlerContext, body: Body) => ApiReply,
): Route => ({
  method: 'POST',
  path,
  roles,
  takesBody: true,
  handle: (call) => {
    const parsed = schema.safeParse(call.body);
    if (parsed.success) return handle(call, parsed.data);
    const [issue] = parsed.error.issues;
    throw invalidFieldError(issue?.path.join('.') || 'body', issue?.message ?? 'it does not have the expected form');
  },
});

/** A POST with no body, and none in its reply. */
export const bodilessPostRoute = (
  path: string,
  roles: readonly Role[],
  act: (call: RouteHandlerContext) => void,
): Route => ({
  method: 'POST',
  path,
  roles,
  handle: (call) => {
    act(call);
    return NO_CONTENT_REPLY;
  },
});

export const deleteRoute = (path: string, roles: readonly Role[], handle: Route['handle']): Route => ({
  method: 'DELETE',
  path,
  roles,
  handle,
});
