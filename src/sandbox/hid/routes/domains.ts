import { z } from 'zod';
import { post, type Route, type RouteCall, read, remove, SECURITY } from '../api/route.ts';
import { addDomain, deleteDomain, updateDomain } from '../state/domains.ts';
import { createMapping, mappingsIn } from '../state/mappings.ts';
import { domainBody, mappingBody } from '../wire/security.ts';
import { login, text } from './fields.ts';
import type { Forms } from './forms.ts';
import { byId } from './lookup.ts';

export const DOMAINS = '/v1/security/account-domains';
const MAPPINGS = `${DOMAINS}/{domain}/group-mappings`;

const newMapping = (roles: Forms['roles']) => z.strictObject({ groupName: z.string().min(1), userRole: z.enum(roles) });

export const domainIn = ({ estate, param }: RouteCall) => byId(estate.domains, param('domain'), 'Account domain');
const mappingIn = (call: RouteCall) =>
  byId(mappingsIn(call.estate, domainIn(call)), call.param('mapping'), 'Group mapping');

/** HID makes these changes at once, without a job. */
export const domainRoutes = ({ roles }: Forms): Route[] => [
  read(DOMAINS, ({ estate }) => ({ accountDomains: estate.domains.map(domainBody) })),
  read(`${DOMAINS}/{domain}`, (call) => ({ accountDomains: [domainBody(domainIn(call))] })),
  read(MAPPINGS, (call) => ({ mappings: mappingsIn(call.estate, domainIn(call)).map(mappingBody) })),
  read(`${MAPPINGS}/{mapping}`, (call) => ({ mappings: [mappingBody(mappingIn(call))] })),

  post(DOMAINS, SECURITY, login.extend({ domain: text }), ({ estate }, body) => ({
    status: 201,
    body: domainBody(addDomain(estate, body.domain, body)),
  })),

  post(`${DOMAINS}/{domain}`, SECURITY, login.extend({ domain: text }), (call, body) => ({
    status: 200,
    body: domainBody(updateDomain(call.estate, domainIn(call), body.domain, body)),
  })),

  remove(`${DOMAINS}/{domain}`, SECURITY, (call) => {
    deleteDomain(call.estate, domainIn(call));
    return { status: 204 };
  }),

  post(MAPPINGS, SECURITY, newMapping(roles), (call, { groupName, userRole }) => ({
    status: 201,
    body: mappingBody(createMapping(call.estate, domainIn(call), groupName, userRole)),
  })),

  remove(`${MAPPINGS}/{mapping}`, SECURITY, (call) => {
    const mapping = mappingIn(call);
    call.estate.mappings = call.estate.mappings.filter((other) => other !== mapping);
    return { status: 204 };
  }),
];
