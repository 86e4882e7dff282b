import { z } from 'zod';
import {
  deleteRoute,
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  SECURITY_ROLE_ONLY,
} from '../api/route.ts';
import { domainBody, roleMappingBody } from '../reply-bodies/security.ts';
import { addDomain, deleteDomain, updateDomain } from '../state/domains.ts';
import { createMapping, mappingsInDomain } from '../state/mappings.ts';
import { loginBodySchema, nonEmptyTextSchema } from './fields.ts';
import { requireItemWithId } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

export const DOMAINS_PATH = '/v1/security/account-domains';
const MAPPINGS = `${DOMAINS_PATH}/{domain}/group-mappings`;

const newMapping = (roles: ReleaseFormats['roles']) =>
  z.strictObject({ groupName: z.string().min(1), userRole: z.enum(roles) });

export const requireDomainInPath = ({ estate, param }: RouteHandlerContext) =>
  requireItemWithId(estate.domains, param('domain'), 'Account domain');
const mappingInPath = (call: RouteHandlerContext) =>
  requireItemWithId(mappingsInDomain(call.estate, requireDomainInPath(call)), call.param('mapping'), 'Group mapping');

/** HID makes these changes at once, without a job. */
export const domainRoutes = ({ roles }: ReleaseFormats): Route[] => [
  getRoute(DOMAINS_PATH, ({ estate }) => ({ accountDomains: estate.domains.map(domainBody) })),
  getRoute(`${DOMAINS_PATH}/{domain}`, (call) => ({ accountDomains: [domainBody(requireDomainInPath(call))] })),
  getRoute(MAPPINGS, (call) => ({
    mappings: mappingsInDomain(call.estate, requireDomainInPath(call)).map(roleMappingBody),
  })),
  getRoute(`${MAPPINGS}/{mapping}`, (call) => ({ mappings: [roleMappingBody(mappingInPath(call))] })),

  postRoute(
    DOMAINS_PATH,
    SECURITY_ROLE_ONLY,
    loginBodySchema.extend({ domain: nonEmptyTextSchema }),
    ({ estate }, body) => ({
      status: 201,
      body: domainBody(addDomain(estate, body.domain, body)),
    }),
  ),

  postRoute(
    `${DOMAINS_PATH}/{domain}`,
    SECURITY_ROLE_ONLY,
    loginBodySchema.extend({ domain: nonEmptyTextSchema }),
    (call, body) => ({
      status: 200,
      body: domainBody(updateDomain(call.estate, requireDomainInPath(call), body.domain, body)),
    }),
  ),

  deleteRoute(`${DOMAINS_PATH}/{domain}`, SECURITY_ROLE_ONLY, (call) => {
    deleteDomain(call.estate, requireDomainInPath(call));
    return { status: 204 };
  }),

  postRoute(MAPPINGS, SECURITY_ROLE_ONLY, newMapping(roles), (call, { groupName, userRole }) => ({
    status: 201,
    body: roleMappingBody(createMapping(call.estate, requireDomainInPath(call), groupName, userRole)),
  })),

  deleteRoute(`${MAPPINGS}/{mapping}`, SECURITY_ROLE_ONLY, (call) => {
    const mapping = mappingInPath(call);
    call.estate.mappings = call.estate.mappings.filter((other) => other !== mapping);
    return { status: 204 };
  }),
];
