import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { GiB } from '../../../src/text/sizes.ts';
import { growSite } from '../../support/large-site.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { startWorld, textOf } from '../../support/world.ts';

const SERVER_VOLUMES = /servers\/(\d+\/storage-systems|attached-volumes)/;

async function largeSite(dialect: '2015' | '2.2' | 'current', size = { servers: 40, volumes: 250 }) {
  const world = await startWorld({ hid: { dialect } });
  growSite(world.hid.estate, size);
  /** The calls that reach HID during the work, up to its first write. */
  async function callsDuring(work: () => Promise<unknown>) {
    const from = world.hid.requests.length;
    await work();
    const calls = world.hid.requests.slice(from);
    const write = calls.findIndex(({ method }) => method !== 'GET');
    return calls.slice(0, write < 0 ? undefined : write + 1).map(({ path }) => decodeURIComponent(path));
  }
  const say = (line: string) => world.ask(world.first, `/hid ${line}`);
  return {
    ...world,
    say,
    callsDuring,
    serversAsked: async (work: () => Promise<unknown>) =>
      (await callsDuring(work)).filter((path) => SERVER_VOLUMES.test(path)).length,
    /** Gives the function that lets a planned change go. */
    async readyToSend(line: string) {
      if (/detach|delete|attach site_23/.test(line)) {
        const card = await world.request(world.first, `/hid ${line}`);
        return () => world.click(world.second, card, 'Approve');
      }
      const plan = await world.type(world.first, `/hid ${line}`);
      return () => world.click(world.first, plan, 'Confirm');
    },
  };
}

const CHANGES = [
  ['volume create fresh --size 1GiB --count 2 --pool gold-1 --attach host-5', 'fresh1 and fresh2'],
  ['volume expand site_22 --size +1GiB', 'Expand site_22'],
  ['volume attach site_23 --to host-7', 'shares storage with host-23'],
  ['volume detach site_24 --from host-24', 'host-24 will lose access'],
  ['volume delete site_30', 'Delete site_30'],
];
const COMMANDS = [
  ['volume show site_21', 'host-21'],
  ['find site_221', 'host-21'],
  ['find host-33', 'site_73'],
  ...CHANGES,
];

describe('a successor with many servers and volumes', () => {
  test.each(COMMANDS)('%s takes at most 20 calls when cold, and reads no whole list', async (line, expected) => {
    const site = await largeSite('current');
    const calls = await site.callsDuring(async () => expect(await site.say(line)).toContain(expected));
    expect(calls.length).toBeLessThanOrEqual(20);
    expect(calls.filter((path) => /(volumes|servers)($|\?nextToken)/.test(path))).toEqual([]);
  });

  test('a name is never read as a query', async () => {
    const site = await largeSite('current');
    for (const label of ['a*', 'OR', 'x OR label:site_1', 'db-(old)']) {
      site.hid.addVolume({ label, pool: 'gold-1', size: GiB });
      const calls = await site.callsDuring(async () =>
        expect(await site.say(`volume expand "${label}" --size +1GiB`)).toContain(`Expand ${label} to 2 GiB`),
      );
      expect(calls.filter((path) => path.endsWith('/volumes'))).toEqual([]);
    }
  });

  test.each([
    ['misses it', { rewrite: () => ({ resources: [], total: 0, nextToken: null }) }],
    ['is refused', { status: 400, body: '{"message":"bad query"}' }],
  ])('a volume is found in the whole list when the query %s', async (_, fault) => {
    const site = await largeSite('current');
    site.hid.inject({ path: /\?q=/, times: Infinity, fault });
    expect(await site.say('volume expand site_245 --size +1GiB')).toContain('Expand site_245');
    expect(await site.say('find site_221')).toContain('host-21');
    expect(await site.say('volume show site_251')).toContain('There is no volume "site_251"');
  });

  test('new volumes are numbered on from the highest in use, on whatever page it is', async () => {
    const site = await largeSite('current');
    expect(await site.say('volume create site_ --size 1GiB --count 2 --pool gold-1')).toContain(
      'site_251 and site_252',
    );
  });

  test('a type-ahead reads one page, and offers the exact name first', async () => {
    const site = await largeSite('current');
    site.hid.addVolume({ label: 'site', pool: 'gold-1', size: GiB }).id = 5000;
    const form = await site.form(site.first, '/hid volume expand');
    const calls = await site.callsDuring(async () => expect((await form.search('Volumes', 'site'))[0]).toBe('site'));
    expect(calls.filter((path) => path.includes('nextToken'))).toEqual([]);
  });
});

describe.each(['2015', 'current'] as const)('from approval to the write, in dialect %s', (dialect) => {
  const quick = dialect === 'current' ? CHANGES : CHANGES.filter(([line]) => !/^volume (attach|delete)/.test(line));
  test.each(quick)('%s takes at most 20 calls', async (line) => {
    const site = await largeSite(dialect);
    const send = await site.readyToSend(line);
    expect((await site.callsDuring(send)).length).toBeLessThanOrEqual(20);
    expect(site.hid.writes()).toHaveLength(1);
  });
});

describe("HID's map of attachments", () => {
  test('once it is read, no answer or plan takes more than 20 calls', async () => {
    const site = await largeSite('2015');
    await site.say('volume show site_1');
    for (const [line = '', expected] of COMMANDS) {
      const calls = await site.callsDuring(async () => expect(await site.say(line)).toContain(expected));
      expect(calls.length, line).toBeLessThanOrEqual(20);
    }
  });

  test('when cold, an expand asks no server and a detach only its own', async () => {
    const site = await largeSite('2015');
    expect(await site.serversAsked(() => site.say('volume expand site_2 --size +1GiB'))).toBe(0);
    expect(await site.serversAsked(() => site.say('volume detach site_2 --from host-2'))).toBe(1);
    const card = await site.carryOut('/hid volume expand site_2 --size +1GiB');
    expect(site.threadOf(card).join()).toContain('Rescan on every server that has it');
    expect(site.hid.requests.filter(({ path }) => SERVER_VOLUMES.test(path)).length).toBeLessThan(5);
  });

  test('a delete asks every server again before it is sent, and so sees an attachment made at the console', async () => {
    const site = await largeSite('2015');
    const send = await site.readyToSend('volume delete site_30');
    site.hid.attach('site_30', 'host-39');
    expect(await site.serversAsked(send)).toBe(site.hid.estate.servers.length);
    await site.pass(3);
    expect(textOf(site.card())).toContain('site_30 is attached to host-39');
    expect(site.hid.writes()).toEqual([]);
  });

  test('nothing is refused because of what the map remembers', async () => {
    const site = await largeSite('2015');
    await site.say('volume show site_1');
    const { estate } = site.hid;
    estate.attachments = estate.attachments.filter(({ serverId }) => serverId !== 1001 && serverId !== 1002);
    site.hid.attach('site_10', 'host-3');
    expect(await site.say('volume delete site_1')).toContain('Deleting destroys the data');
    expect(await site.say('volume attach site_2 --to host-2')).toContain('Attach site_2 to host-2');
    expect(await site.say('volume detach site_10 --from host-3')).toContain('host-3 will lose access');
  });

  test('an attach does not go stale over a server that only the map still lists', async () => {
    const site = await largeSite('2015');
    await site.say('volume show site_1');
    const { estate } = site.hid;
    estate.attachments = estate.attachments.filter(({ serverId }) => serverId !== 1001);
    expect(textOf(await site.carryOut('/hid volume attach site_1 --to host-2'))).not.toContain('shares storage');
  });

  test('a record that says attached outranks a map that knows of no server', async () => {
    const site = await largeSite('2.2');
    await site.say('volume show site_1');
    site.hid.attach('site_10', 'host-3');
    expect(await site.say('volume expand site_10 --size +1GiB')).not.toContain('not attached');
    expect(await site.say('volume delete site_10')).toContain('site_10 is attached to host-3');
  });

  test("the bot's own changes show at once, for the price of the servers that they touched", async () => {
    const site = await largeSite('2015');
    await site.carryOut('/hid volume attach site_10 --to host-7');
    await site.carryOut('/hid volume detach site_1 --from host-1');
    await site.carryOut('/hid volume rename site_2 renamed');
    const asked = await site.serversAsked(async () => {
      expect(await site.say('volume show site_10')).toContain('host-7');
      expect(await site.say('volume show site_1')).toContain('not attached');
    });
    expect(asked).toBeLessThanOrEqual(3);
    expect(asked).toBeGreaterThan(0);
  });

  test('an old answer says its age and is refreshed behind, and Refresh asks at once', async () => {
    const site = await largeSite('2015');
    await site.say('volume show site_10');
    site.hid.attach('site_10', 'host-3');
    site.clock.jump(2 * MINUTE);
    await site.clock.settle();
    expect(await site.say('volume attach site_10 --to host-4')).toContain('read up to 2 minutes before this plan');
    site.clock.jump(8 * MINUTE);
    await site.clock.settle();
    expect(await site.say('volume show site_10')).toMatch(/not attached[\s\S]*Attachments as of 10 minutes ago/);
    const answer = await site.type(site.first, '/hid volume show site_10');
    expect(textOf(answer)).toContain('host-3');

    site.hid.attach('site_10', 'host-9');
    expect(textOf(await site.click(site.first, answer, 'Refresh'))).toContain('host-9');
    site.hid.attach('site_10', 'host-11');
    site.clock.jump(4 * HOUR);
    await site.clock.settle();
    expect(await site.say('volume show site_10')).toContain('host-11');
  });

  test('when HID is failing, the servers that are left are not all tried', async () => {
    const site = await largeSite('2015', { servers: 100, volumes: 10 });
    site.hid.inject({ path: SERVER_VOLUMES, times: Infinity, fault: { status: 503 } });
    expect(await site.say('volume show site_10')).toMatch(/Attached to.*unknown/);
    const tried = new Set(site.hid.requests.map(({ path }) => path).filter((path) => SERVER_VOLUMES.test(path)));
    expect(tried.size).toBeLessThan(40);
  });
});

describe('a slow answer', () => {
  /** Holds the replies that match, starts the work, and lets two seconds pass once HID has been asked. */
  async function whileHeld(site: Awaited<ReturnType<typeof largeSite>>, path: RegExp, start: () => Promise<unknown>) {
    const { hold, release } = releasableHold();
    const from = site.hid.requests.length;
    site.hid.inject({ path, times: Infinity, fault: { hold } });
    await start();
    await expect.poll(() => site.hid.requests.slice(from).some((request) => path.test(request.path))).toBe(true);
    site.clock.jump(1900);
    return async () => {
      release();
      await site.clock.settle();
    };
  }
  const lastTold = ({ first }: Awaited<ReturnType<typeof largeSite>>) => textOf(first.ephemerals.at(-1) as never);

  test('on a cold HID shows what is known, never as "not attached", and then the rest', async () => {
    const site = await largeSite('2015');
    const release = await whileHeld(site, /servers\/1040\//, () =>
      site.first.type(site.channel, '/hid volume show site_39'),
    );
    await expect.poll(() => lastTold(site)).toMatch(/^⏳ Asking HID what each server has on 410395: \d+ of \d+ have/);
    expect(lastTold(site)).toMatch(/What is known so far.*Volume site_39[\s\S]*1 GiB/);
    expect(lastTold(site)).toContain('This is incomplete');
    expect(lastTold(site)).not.toContain('not attached');
    await release();
    expect(lastTold(site)).toMatch(/^Volume site_39[\s\S]*host-39/);
  });

  test('previews a plan with no button to confirm it, and stores one change', async () => {
    const site = await largeSite('2015');
    const release = await whileHeld(site, /servers\/1040\//, () =>
      site.first.type(site.channel, '/hid volume delete site_10'),
    );
    await expect.poll(() => lastTold(site)).toMatch(/What is known so far.*Delete site_10/);
    expect(JSON.stringify(site.first.ephemerals.at(-1)?.blocks)).not.toContain('"button"');
    await release();
    await site.click(site.first, site.first.ephemerals.at(-1) as never, 'Confirm');
    await site.pass(2);
    expect(site.cards()).toHaveLength(1);
  });

  test('counts the rows of a long list, and takes the place of the message whose button was pressed', async () => {
    const site = await largeSite('current');
    const list = await site.type(site.first, '/hid volume list --system 410395');
    const told = site.first.ephemerals.length;
    const release = await whileHeld(site, /volumes\?nextToken/, () => site.first.click(list, 'Refresh'));
    await expect.poll(() => textOf(list)).toMatch(/^⏳ Reading HID's list of volumes: 100 of \d{3} so far/);
    await release();
    expect(textOf(list)).toMatch(/^Volumes on prod-g400/);
    expect(site.first.ephemerals).toHaveLength(told);
  });

  test('shows in the modal that was submitted', async () => {
    const site = await largeSite('2015');
    const form = await site.form(site.first, '/hid volume delete site_10 --form');
    const release = await whileHeld(site, /servers\/1040\//, async () => void form.submit());
    site.clock.jump(200);
    await expect.poll(() => site.slack.textOf(site.first.modal as never)).toContain('Asking HID what each server has');
    await release();
    expect(site.slack.textOf(site.first.modal as never)).toContain('Deleting destroys the data');
  });

  test('in the last checks has the target read once more', async () => {
    const site = await largeSite('2015');
    const card = await site.request(site.first, '/hid volume delete site_10');
    const release = await whileHeld(site, /servers\/1040\//, () => site.second.click(card, 'Approve'));
    site.hid.resizeVolume('site_10', 2 * GiB);
    site.clock.jump(9000);
    await release();
    await site.pass();
    expect(textOf(card)).toMatch(/The size of volume 1009 was 1 GiB/);
    expect(site.hid.writes()).toEqual([]);
  });

  test("shows on a delete's card during its last checks", async () => {
    const site = await largeSite('2015');
    const card = await site.request(site.first, '/hid volume delete site_10');
    const release = await whileHeld(site, /servers\/1040\//, () => site.second.click(card, 'Approve'));
    await expect
      .poll(() => {
        site.clock.jump(200);
        return textOf(card);
      })
      .toMatch(/the last checks are under way\. Asking HID what each server has on 410395: \d+ of/);
    await release();
    await site.pass();
    expect(textOf(card)).toMatch(/^✅ Succeeded/);
    expect(textOf(card)).not.toContain('last checks');
  });
});
