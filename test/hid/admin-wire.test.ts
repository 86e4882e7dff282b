import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fabricApi } from '../../src/hid/api/fabrics.ts';
import { securityApi } from '../../src/hid/api/security.ts';
import { serverApi } from '../../src/hid/api/servers.ts';
import { snmpApi } from '../../src/hid/api/snmp.ts';
import { type HidRead, type HidWrite, hidWriteSchema } from '../../src/hid/endpoint.ts';
import { temporaryFolder } from '../support/world.ts';
import { mocked } from './mocked.ts';

const JOB = { id: 'a', status: 'IN_PROGRESS', title: 'Update' };
const WWN = '100000051E0A0021';
const SERVER = '/v1/compute/0/servers/0';
const FABRICS = '/v1/san-management/zone-management/fabrics';
const MANAGERS = '/v1/snmp-managers';
const DOMAINS = '/v1/security/account-domains';

const server = { id: '0', name: 'db', address: '192.0.2.1', os: 'AIX', wwpns: [WWN], description: '' };
const fabric = { name: 'a', address: '192.0.2.2', user: 'admin', wwn: WWN };
const fabricWire = {
  fcName: 'a',
  fcFabricAddress: '192.0.2.2',
  fcFabricUser: 'admin',
  fcFabricPassword: 's3',
  principalSwitchWWN: WWN,
};
const manager = { name: 'noc 1', address: '192.0.2.3', port: 162 };
const destination = { ipAddress: '192.0.2.3', communityString: 's3', port: 162 };
const domain = { id: '2', name: 'corp', user: 'bind', type: 'Active Directory' };
const credentials = { domain: 'corp', username: 'bind', password: 's3' };
const mapping = {
  domainId: '2',
  id: '0',
  group: 'san ops',
  role: 'storage',
  userRole: 'Storage Administrator',
} as const;
const user = { domainId: '1', id: '7', name: 'sysadmin' };

async function withSecret() {
  const secretsFolder = await temporaryFolder();
  await writeFile(join(secretsFolder, 'pw'), 's3\n');
  return mocked({ secretsFolder });
}

test.each<[string, string, HidWrite, object | undefined]>([
  [
    'POST',
    SERVER,
    serverApi.update(server),
    { serverName: 'db', ipAddress: '192.0.2.1', osType: 'AIX', description: '' },
  ],
  ['DELETE', SERVER, serverApi.delete('0'), undefined],
  ['POST', `${SERVER}/add-wwpn`, serverApi.addWwpns('0', [WWN]), { wwpns: [WWN] }],
  ['POST', `${SERVER}/remove-wwpn`, serverApi.removeWwpns('0', [WWN]), { wwpns: [WWN] }],
  ['POST', FABRICS, fabricApi.add(fabric, 'pw'), { fabrics: [fabricWire] }],
  ['POST', `${FABRICS}/old`, fabricApi.update('old', fabric, 'pw'), fabricWire],
  ['DELETE', `${FABRICS}/a%2Fb`, fabricApi.delete('a/b'), undefined],
  ['POST', MANAGERS, snmpApi.add(manager, { community: 'pw' }), { snmpManagers: [{ name: 'noc 1', ...destination }] }],
  ['POST', `${MANAGERS}/noc%201`, snmpApi.update(manager, { community: 'pw' }), destination],
  ['DELETE', `${MANAGERS}/noc%201`, snmpApi.delete('noc 1'), undefined],
  ['POST', DOMAINS, securityApi.addDomain(domain, 'pw'), credentials],
  ['POST', `${DOMAINS}/2`, securityApi.updateDomain(domain, 'pw'), credentials],
  ['DELETE', `${DOMAINS}/2`, securityApi.deleteDomain('2'), undefined],
  [
    'POST',
    `${DOMAINS}/2/group-mappings`,
    securityApi.createMapping({ domainId: '2', name: 'san ops' }, 'storage'),
    { groupName: 'san ops', userRole: 'StorageAdministrator' },
  ],
  ['DELETE', `${DOMAINS}/2/group-mappings/0`, securityApi.deleteMapping(mapping), undefined],
  ['POST', `${DOMAINS}/1/users/7`, securityApi.setPassword(user, 'pw', 'hid.test'), { password: 's3' }],
])('%s %s has the body that the guide gives', async (method, path, write, body) => {
  const { server, client } = await withSecret();
  const received: unknown[] = [];
  const startsJob = /compute|snmp/.test(path);
  server.intercept(path, method).reply(startsJob ? 202 : 204, (_uri, sent) => {
    received.push(sent || undefined);
    return startsJob ? JOB : '';
  });
  const stored = JSON.stringify(write);
  expect(await client.write(hidWriteSchema.parse(JSON.parse(stored)))).toMatchObject({
    kind: startsJob ? 'job' : 'done',
  });
  expect(received).toEqual([body]);
  expect(stored).not.toContain('s3');
});

const listed = (...rows: object[]) => ({ rows, unreadable: [] });
const zoning = { fcFabricPort: 22, zoningPolicy: 'single', zoneActivate: 'true', zoneNamePrefix: 'hid', links: {} };
const readFabric = { ...fabric, port: 22, zoningPolicy: 'single', zoneActivation: 'true', zonePrefix: 'hid' };
const domains = { accountDomains: [{ domain: 'corp', username: 'bind', id: 2, type: 'ACTIVE DIRECTORY' }] };
const mappings = { mappings: [{ groupName: 'san ops', userRole: 'Storage Administrator', accountDomainId: 2, id: 0 }] };
const users = { users: [{ loginName: 'sysadmin', accountDomainId: 1, id: '7' }] };

test.each<[string, HidRead<unknown>, object, unknown]>([
  [FABRICS, fabricApi.list(), { fabrics: [{ ...fabricWire, ...zoning }] }, listed(readFabric)],
  [
    `${FABRICS}/a`,
    fabricApi.get('a'),
    { ...fabricWire, ...zoning, principalSwitchWWN: '10:00:00:05:1e:0a:00:21' },
    readFabric,
  ],
  [MANAGERS, snmpApi.list(), { snmpManagerInformationList: [{ name: 'noc 1', ...destination }] }, listed(manager)],
  [DOMAINS, securityApi.domains(), domains, listed(domain)],
  [`${DOMAINS}/2`, securityApi.domain('2'), domains, domain],
  [`${DOMAINS}/2/groups`, securityApi.groups('2'), { groups: ['san ops'] }, listed({ domainId: '2', name: 'san ops' })],
  [`${DOMAINS}/2/group-mappings`, securityApi.mappings('2'), mappings, listed(mapping)],
  [`${DOMAINS}/2/group-mappings/0`, securityApi.mapping('2', '0'), mappings, mapping],
  [`${DOMAINS}/1/users`, securityApi.users('1'), users, listed(user)],
  [`${DOMAINS}/1/users/7`, securityApi.user('1', '7'), users, user],
])('the reply from %s is read, without its secrets', async (path, read, reply, expected) => {
  const { server, client } = mocked();
  server.get(path).reply(200, reply);
  expect(await client.read(read)).toEqual(expected);
});

test('a domain whose mappings are not found has none', async () => {
  const { server, client } = mocked();
  server.get(`${DOMAINS}/1/group-mappings`).reply(404);
  expect(await client.read(securityApi.mappings('1'))).toEqual(listed());
});

test('an update sends back the secret that HID holds for that very manager or switch', async () => {
  const { server, client } = mocked();
  const both = [
    { name: 'other', ...destination, communityString: 'theirs' },
    { name: 'noc 1', ...destination },
  ];
  server.get(MANAGERS).reply(200, { snmpManagerInformationList: both });
  server.post(`${MANAGERS}/noc%201`, destination).reply(202, JOB);
  server.get(`${FABRICS}/a`).reply(200, fabricWire);
  server.post(`${FABRICS}/a`, { ...fabricWire, fcName: 'b' }).reply(204);

  expect(await client.write(snmpApi.update(manager, {}))).toMatchObject({ kind: 'job' });
  expect(await client.write(fabricApi.update('a', { ...fabric, name: 'b' }, undefined))).toEqual({ kind: 'done' });
});

test.each(['', '********', null])('a password that HID gives as %j is not sent back', async (fcFabricPassword) => {
  const { server, client } = mocked();
  server.get(`${FABRICS}/a`).reply(200, { ...fabricWire, fcFabricPassword });
  expect(await client.write(fabricApi.update('a', fabric, undefined))).toMatchObject({
    kind: 'never sent',
    message: expect.stringContaining('Give it again'),
  });
});
