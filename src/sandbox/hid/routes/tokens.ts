import { ANY_ROLE, deleteRoute, type Route } from '../api/route.ts';

const TOKENS = '/v1/security/tokens';

export const tokenRoutes: Route[] = [
  {
    method: 'POST',
    path: TOKENS,
    roles: ANY_ROLE,
    takesPassword: true,
    handle: ({ tokens, account, now }) => ({ status: 201, headers: { 'X-Auth-Token': tokens.issue(account, now) } }),
  },
  {
    method: 'GET',
    path: TOKENS,
    roles: ANY_ROLE,
    handle: ({ account, token }) => ({
      status: 200,
      headers: { 'X-Auth-Token': token },
      body: { username: account.username },
    }),
  },
  deleteRoute(TOKENS, ANY_ROLE, ({ tokens, token }) => {
    tokens.revoke(token);
    return { status: 204 };
  }),
];
