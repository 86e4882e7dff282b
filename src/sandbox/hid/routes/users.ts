import { getRoute, postRoute, type Route, type RouteHandlerContext, SECURITY_ROLE_ONLY } from '../api/route.ts';
import { userBody } from '../reply-bodies/security.ts';
import { DOMAINS_PATH, requireDomainInPath } from './domains.ts';
import { loginBodySchema } from './fields.ts';
import { requireItemWithId } from './lookup.ts';

const USERS = `${DOMAINS_PATH}/{domain}/users`;

/** A directory keeps its users to itself. */
const usersIn = (call: RouteHandlerContext) => (requireDomainInPath(call).type === 'LOCAL' ? call.estate.accounts : []);
const userIn = (call: RouteHandlerContext) => requireItemWithId(usersIn(call), call.param('user'), 'User');

export const userRoutes: Route[] = [
  getRoute(USERS, (call) => ({ users: usersIn(call).map((user) => userBody(requireDomainInPath(call), user)) })),
  getRoute(`${USERS}/{user}`, (call) => ({ users: [userBody(requireDomainInPath(call), userIn(call))] })),

  postRoute(`${USERS}/{user}`, SECURITY_ROLE_ONLY, loginBodySchema.pick({ password: true }), (call, { password }) => ({
    status: 200,
    body: userBody(requireDomainInPath(call), Object.assign(userIn(call), { password, wrongPasswords: 0 })),
  })),
];
