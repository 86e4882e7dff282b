import { describe, expect, test } from 'vitest';
import { PLANTED_SECRETS } from '../../../../src/sandbox/hid/seed/planted-secrets.ts';
import { startWorld, textOf, type World } from '../../../support/world.ts';

const start = (hid = {}) => startWorld({ linked: 'to every role', hid, settings: { HIDBOT_ALERT_INTERVAL: '1d' } });

const settingsOf = ({ hid }: World) => hid.estate.systems[0]?.settings ?? expect.unreachable();

test.each(['guide', '2015', 'later'])(
  'an empty array goes from system add to an attached volume (%s)',
  async (dialect) => {
    const { carryOut, threadOf, ask, first, hid } = await start({ dialect });
    const thread = async (line: string) => threadOf(await carryOut(`/hid ${line}`)).join('\n');

    expect(await thread('system add 192.0.2.50 --username maintenance --password secret:array')).toContain(
      '/hid parity-group options 420118',
    );
    expect(await ask(first, '/hid pool create first --size 1TiB --system 420118')).toContain(
      '/hid parity-group create',
    );
    expect(await thread('parity-group create --system 420118 --template SAS-15k-640GiB --count 2')).toMatch(
      /Id: 1-1 on new-g200.*Id: 1-2 on new-g200/s,
    );
    expect(await thread('pool create first --size 7.5TiB --system 420118')).toContain(
      '/hid volume create --pool 420118:0',
    );
    await carryOut('/hid volume create first_data --size 100GiB --pool 420118:0 --attach db-3');

    expect(hid.estate.attachments.filter(({ systemId }) => systemId === '420118')).toMatchObject([
      { volumeId: hid.volume('first_data')?.id, serverId: 3 },
    ]);
  },
);

test("an update's form opens with the current values, and changes only what was edited", async () => {
  const { form, first, pass, hid } = await start();
  const modal = await form(first, '/hid pool update gold-1');
  expect(['Name', 'Warning threshold', 'Subscription limit', 'Type'].map((label) => modal.value(label))).toEqual([
    'gold-1',
    '70%',
    '200%',
    'HDP',
  ]);

  const pool = hid.estate.pools[0] ?? expect.unreachable();
  pool.subscriptionLimit = 400;
  await modal.fill('Critical threshold', '90');
  await modal.submit();
  expect(textOf(modal)).toMatch(/Critical threshold +80% +90%/);
  expect(textOf(modal)).not.toContain('Subscription limit');
  await modal.submit();
  await pass();
  expect(pool).toMatchObject({ label: 'gold-1', type: 'HDP', thresholds: [70, 90], subscriptionLimit: 400 });
});

describe('notifications', () => {
  test('the secrets that were left alone are kept, and shown nowhere', async () => {
    const world = await start();
    const before = structuredClone(settingsOf(world).notifications);
    const card = await world.carryOut('/hid notification update 410395 --mail-server mx.example.com');
    await world.carryOut('/hid notification update 410395 --recipients ""');

    expect(settingsOf(world).notifications).toEqual({
      ...before,
      email: { ...before.email, mailServer: 'mx.example.com', recipients: [] },
    });
    expect(before.smtp.password).toBe(PLANTED_SECRETS.smtpPassword);
    expect(textOf(card)).toContain('The current SMTP password goes to mx.example.com');
    expect(JSON.stringify([world.cards(), world.threadOf(card), world.first.ephemerals, world.logged])).not.toContain(
      'planted',
    );
  });

  test('a secret that HID masks must be given again', async () => {
    const world = await start();
    settingsOf(world).notifications.smtp.password = '********';
    expect(await world.ask(world.first, '/hid notification update 410395 --smtp off')).toMatch(
      /--password.*would wipe it/,
    );
  });
});

describe('templates in forms', () => {
  test('parity-group create offers the recommended layouts first', async () => {
    const { form, first, pass, hid } = await start();
    const modal = await form(first, '/hid parity-group create');
    const [recommended = '', ...others] = await modal.search('Template', '15k');
    expect(recommended).toBe('SAS 15k 640 GiB, RAID6 6D+2P (recommended)');
    expect(others).toContain('SAS 15k 640 GiB, RAID5 3D+1P');

    await modal.choose('Template', recommended);
    await modal.submit();
    await modal.submit();
    await pass();
    expect(hid.estate.parityGroups.at(-1)).toMatchObject({ systemId: '410395', id: '3-4', layout: '6D+2P' });
  });

  test('pool create offers the sizes that are possible', async () => {
    const { form, first, pass, hid } = await start();
    const modal = await form(first, '/hid pool create mixed');
    expect(await modal.search('Template', '')).toEqual([
      'Gold 3.75 TiB',
      'Gold 7.5 TiB',
      'Silver 6 TiB',
      'Bronze 16 TiB',
    ]);

    await modal.choose('Template', 'Silver 6 TiB', 'Bronze 16 TiB');
    await modal.submit();
    expect(textOf(modal)).toMatch(/Type: HDT \(tiered\)\nSize: 22 TiB/);
    await modal.submit();
    await pass();
    expect(hid.estate.pools.at(-1)).toMatchObject({ systemId: '440712', label: 'mixed', type: 'HDT' });
  });

  test('pool expand offers what that pool can take', async () => {
    const { form, first, pass, hid } = await start();
    const modal = await form(first, '/hid pool expand gold-1');
    expect(textOf(modal)).toContain('Pool gold-1 can take Gold 3.75 TiB or 7.5 TiB');

    await modal.choose('Template', 'Gold 3.75 TiB for gold-1');
    await modal.submit();
    expect(textOf(modal)).toContain('Size: 20 TiB → 23.75 TiB');
    await modal.submit();
    await pass();
    expect(hid.estate.pools[0]?.parityGroupIds.at(-1)).toBe('3-1');
  });
});

test('plans say what follows', async () => {
  const { ask, first } = await start();
  for (const [line, said] of Object.entries({
    'pool expand gold-1 --size 5 TiB': /5 TiB is rounded up to 7.5 TiB.*Size: 20 TiB → 27.5 TiB/s,
    'pool expand silver-1 --size 3T --tier gold': /becomes a tiered \(HDT\) pool/,
    'port update 410395:CL1-A --speed 8G': /Speed +16G +8G.*esx-1, esx-2, esx-3 and esx-4 may lose.*esx-1 +40 +CL2-A/s,
    'disk spare 410395:160 --release': /the last SSD 1 TiB spare/,
    'notification update 410395 --traps 203.0.113.201': /203.0.113.202 will no longer hear/,
    'system delete 440712': /Its 3 pools and \d+ volumes stay on the array/,
  })) {
    expect.soft(await ask(first, `/hid ${line}`), line).toMatch(said);
  }
});

test('plans refuse what HID would refuse, and say what to do', async () => {
  const { ask, first, hid } = await start();
  for (const [line, said] of Object.entries({
    'system add 192.0.2.10 --username maintenance --password secret:array': /already system 192.0.2.10/,
    'settings update 410395 --location "Hall 2/3"': /cannot hold any of/,
    'clock update 410395 --ntp-servers ""': /NTP needs a server/,
    'clock update 410395 --time now': /turn NTP off/,
    'clock update 410395 --zone Asia/Tokio': /Did you mean Asia\/Tokyo/,
    'notification update 410395 --traps 203.0.113.9': /needs a community/,
    'disk spare 410395:0': /in parity group 1-1, and only a free disk/,
    'disk spare 410395:126 --release': /not a hot spare/,
    'parity-group create --template SAS-15k-640GiB --count 4': /at most 3 groups of 6D\+2P/,
    'parity-group create --system 410395 --disks 126,127,128 --layout 3D+1P': /takes 4 disks, and these are 3/,
    'parity-group create --system 410395 --disks 94,126,127,128 --layout 3D+1P': /must be alike/,
    'parity-group create --system 410395 --disks 40,126,127,128 --layout 3D+1P': /Not free: HDD01-17/,
    'parity-group delete 4-1': /part of pool platinum-1.*\/hid pool delete 410395:2/,
    'parity-group initialize 4-1': /part of pool platinum-1/,
    'pool create gold-1 --parity-groups 3-1': /already pool gold-1/,
    'pool create new --parity-groups 3-3': /\/hid parity-group initialize 410395:3-3/,
    'pool create new --system 440712 --size 5T': /--tier.*Silver 6 TiB; Bronze 16 TiB/,
    'pool create new --system 440712 --parity-groups 1-5,2-7 --type HDP': /Only an HDT pool can mix Silver and Bronze/,
    'pool expand gold-1 --size 9T': /offers only Gold 3.75 TiB or 7.5 TiB.*create parity groups first/,
    'pool expand gold-1 --size 1T --parity-groups 3-1': /only one of/,
    'pool expand silver-1 --size 1T': /offers no Silver of that size, only Gold/,
    'pool expand silver-1 --parity-groups 3-1': /cannot mix tiers.*--type HDT/,
    'pool update gold-1 --warning 85': /must be below the critical one \(80%\)/,
    'pool update gold-1 --name silver-1': /already pool silver-1/,
    'pool update gold-1 --limit 10': /subscribed already/,
    'pool update tiered-1 --type HDP': /only change of type is from HDP to HDT/,
    'pool delete gold-1': /holds \d+ volumes.*Delete its volumes first/,
    'pool delete snap-1': /of snapshots. Delete them first/,
    'port update 410395:CL1-A --loop-id F0': /from 01 to EF/,
    'tier rename Bronze gold': /already a tier Gold/,
    'tier rename Bronze _old': /cannot start with/,
  })) {
    expect.soft(await ask(first, `/hid ${line} --yes`), line).toMatch(said);
  }
  expect(hid.writes()).toEqual([]);
});
