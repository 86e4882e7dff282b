import { expect, test, vi } from 'vitest';
import { holdNextRequest } from '../../support/held-request.ts';
import { growSite } from '../../support/large-site.ts';
import { startWorld, textOf } from '../../support/world.ts';

async function start(dialect: '2015' | 'current') {
  const world = await startWorld({
    hid: { dialect },
    settings: { HIDBOT_ALERT_INTERVAL: '5m' },
  });
  await world.type(world.first, '/hid alert subscribe');
  return {
    ...world,
    async poll() {
      world.clock.jump(5 * 60_000);
      await world.pass(5);
      return textOf(world.card());
    },
  };
}

test.each(['2015', 'current'] as const)('a port alert names the servers at risk, in dialect %s', async (dialect) => {
  const { poll, ask, first, hid } = await start(dialect);
  hid.attach('ora_old', 'db-3');
  Object.assign(hid.estate.attachments.at(-1) ?? {}, { paths: [{ portId: 'CL1-B', wwpns: ['10000090FA532300'] }] });

  hid.failPart('410395', 'port', { location: 'CHB-1A' });
  expect(await poll()).toContain('Servers at risk: hidbot cannot tell, because HID does not say which port it is.');

  hid.failPart('410395', 'port', { location: 'CL1-B' });
  const card = await poll();
  expect(card).toMatch(/Servers at risk through CL1-B: .*db-1, db-2.* db-3/);
  expect(card).toMatch(/With no other path: db-3 \(1 volume\)\n/);
  expect(card).not.toContain('esx-1');

  hid.failPart('410395', 'port', { description: 'Ports CL1-B and CL2-B are blocked.' });
  expect(await poll()).toMatch(/With no other path: .*db-1 \(4 volumes\)/);

  hid.failPart('410395', 'port', { location: 'CL7-H' });
  expect(await poll()).toContain('Servers at risk through CL7-H: none that HID manages');

  hid.inject({ path: /volumes/, times: Infinity, fault: { status: 400 } });
  expect(await ask(first, '/hid alert show port')).toContain('cannot tell, because HID has not said which servers');
});

test('a port alert does not wait for a server that is slow to be asked about', async () => {
  const { clock, cards, card, hid } = await start('2015');
  growSite(hid.estate, { servers: 20, volumes: 20 });
  const slow = holdNextRequest(hid, 'GET', '/servers/1020/storage-systems/410395/volumes');
  hid.failPart('410395', 'port', { location: 'CL1-B' });
  clock.jump(5 * 60_000);
  await slow.arrived;
  clock.jump(4000);
  await vi.waitFor(() => expect(cards()).toHaveLength(1), { timeout: 10_000 });
  expect(textOf(card())).toMatch(/Servers at risk through CL1-B: .*db-1.*, and perhaps others/);
  slow.release();
  await clock.settle();
});

test.each(['2015', 'current'] as const)(
  'a port, its alert and the check of servers agree on a server with one path to some volumes, in dialect %s',
  async (dialect) => {
    const { poll, ask, first, hid } = await start(dialect);
    hid.attach('ora_old', 'db-1');
    Object.assign(hid.estate.attachments.at(-1) ?? {}, { paths: [{ portId: 'CL1-B', wwpns: ['10000090FA532300'] }] });
    const shown = await ask(first, '/hid port show 410395:CL1-B');
    expect(shown).toMatch(/db-1 +5 +none for 1 volume; CL2-B for the rest/);
    expect(shown.includes('does not say whether hosts that it does not manage')).toBe(dialect === '2015');
    expect(await ask(first, '/hid server check')).toMatch(/db-1 .*ora_old through port CL1-B alone/);
    hid.failPart('410395', 'port', { location: 'CL1-B' });
    expect(await poll()).toContain('With no other path: db-1 (1 volume)\n');
  },
);

test('a host that HID does not manage is named by the port, by a plan to change it, and by its alert', async () => {
  const { poll, ask, first, hid } = await start('current');
  const host = 'aix-lpar7_CL1-D \\(outside HID\\)';
  expect(await ask(first, '/hid port show 410395:CL1-D')).toMatch(new RegExp(`${host} +1 +CL2-D`));
  expect(await ask(first, '/hid port update 410395:CL1-D --speed 16G')).toMatch(
    new RegExp(`${host}.* may lose the path`),
  );
  hid.failPart('410395', 'port', { description: 'Ports CL1-D and CL2-D are blocked.' });
  expect(await poll()).toMatch(new RegExp(`With no other path: .*${host} \\(1 volume\\)`));
});
