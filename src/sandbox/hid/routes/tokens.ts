import { ANY, type Route, remove } from '../api/route.ts';

const TOKENS = '/v1/security/tokens';

export const tokenRoutes: Route[] = [
  {
    method: 'POST',
    path: TOKENS,
    roles: ANY,
    takesPassword: true,
    handle: ({ tokens, account, now }) => ({ status: 201, headers: { 'X-Auth-Token': tokens.issue(account, now) } }),
  },
  {
    method: 'GET',
    path: TOKENS,
    roles: ANY,
    handle: ({ account, token }) => ({
      status: 200,
      headers: { 'X-Auth-Token': token },
      body: { username: account.username },
    }),
  },
  remove(TOKENS, ANY, ({ tokens, token }) => {
    tokens.revoke(token);
    return { status: 204 };
  }),
];
