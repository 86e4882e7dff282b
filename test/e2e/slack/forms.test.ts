import { describe, expect, test } from 'vitest';
import { GiB } from '../../../src/text/sizes.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { startWorld, TRANSPORTS, textOf, type World } from '../../support/world.ts';

describe('each change has a form', () => {
  test.each([
    {
      line: 'volume attach ora_old',
      choose: { Servers: 'db-3' },
      fill: {},
      write: { body: { volumes: [{ volumeId: 16 }], ports: [{ serverId: 3 }] } },
    },
    {
      line: 'volume detach --from db-2',
      choose: { Volumes: 'ora_redo1' },
      fill: { Reason: 'node retired' },
      write: { body: { volumeId: 12, serverId: 2, removeConnection: false } },
    },
    {
      line: 'volume expand ora_old',
      choose: {},
      fill: { Size: '+ 100\u00A0GiB' },
      write: { body: { capacityInBytes: `${300 * GiB}` } },
    },
    {
      line: 'volume rename',
      choose: { Volume: 'ora_old' },
      fill: { 'New name': 'ora_kept' },
      write: { body: { label: 'ora_kept' } },
    },
    {
      line: 'volume delete',
      choose: { Volumes: 'ora_old' },
      fill: {},
      write: { method: 'DELETE', path: '/v1/storage-systems/410395/volumes/16' },
    },
    {
      line: 'server create db-4 --os aix',
      choose: {},
      fill: { 'IP address': '192.0.2.14', WWPNs: '10 00 00 90 fa 00 04 01; 10000090FA000402' },
      write: {
        body: { servers: [{ serverName: 'db-4', osType: 'AIX', wwpns: ['10000090FA000401', '10000090FA000402'] }] },
      },
    },
  ])('$line', async ({ line, choose, fill, write }) => {
    const { form, click, pass, card, linkedPerson, second, hid } = await startWorld();
    const lead = await linkedPerson('storage-lead', 'Storage Leads@corp.example.com');
    const modal = await form(lead, `/hid ${line}`);
    for (const [label, option] of Object.entries(choose)) await modal.choose(label, option);
    for (const [label, text] of Object.entries(fill)) await modal.fill(label, text);
    await modal.submit();
    expect(textOf(modal)).toContain('Plan: ');
    expect(hid.writes()).toEqual([]);

    await modal.submit();
    await pass(1);
    if (/detach|delete/.test(line)) await click(second, card(), 'Approve');
    await pass();
    expect(hid.writes()).toMatchObject([write]);
    expect([lead.modal, card().text]).toEqual([undefined, expect.stringMatching(/^Succeeded/)]);
  });
});

describe('the create form', () => {
  test('it holds what was typed, and says what was wrong with it', async () => {
    const { form, first } = await startWorld();
    const modal = await form(first, '/hid volume create logs --count 4 --pool gold-1 --attach db-1,db-9,db-2 --zoning');

    expect(['Name', 'Count', 'Pool or tier', 'Attach to'].map((label) => modal.value(label))).toEqual([
      'logs',
      '4',
      'gold-1 (9 TiB free)',
      ['db-1', 'db-2'],
    ]);
    expect(textOf(modal)).toMatch(/There is no server "db-9".*Zoning \(optional\): ☑/s);
  });

  test('it suggests only pools that hold volumes', async () => {
    const { form, first } = await startWorld();
    const modal = await form(first, '/hid volume create');

    expect(await modal.search('Pool or tier', 'S')).toEqual([
      'silver-1 (15.2 TiB free)',
      'silver-2 (18.9 TiB free)',
      'Any Silver pool',
    ]);
    expect(await modal.search('Pool or tier', 'any plat')).toEqual(['Any Platinum pool']);
    expect(await modal.search('Attach to', 'nothing')).toEqual([]);
  });

  test('Advanced and Edit both keep what was entered, and only the edited plan runs', async () => {
    const { form, pass, clock, first, hid } = await startWorld();
    const modal = await form(first, '/hid volume create');
    await modal.fill('Name', 'logs');
    await modal.fill('Size', '10G');
    await modal.choose('Pool or tier', 'Any Gold pool');
    await modal.choose('Attach to', 'db-3');
    await modal.click('Advanced');
    await clock.settle();
    await modal.choose('Ports', 'CL1-A', 'CL2-A');
    await modal.choose('Host mode', 'AIX');
    await modal.choose('Zoning', 'Create the zones on the SAN fabric.');
    await modal.submit();
    expect(textOf(modal)).toMatch(/Plan: Create and attach logs.*10 GiB.*db-3 \(AIX\).*CL1-A, CL2-A/s);

    await modal.click('Edit');
    await clock.settle();
    await modal.fill('Size', '20G');
    await modal.submit();
    await modal.submit();
    await pass();
    expect(hid.writes().map(({ body }) => body)).toMatchObject([
      {
        volumes: [{ label: 'logs', poolType: 'Gold', capacity: `${20 * GiB}` }],
        ports: [{ serverId: 3, portIds: ['CL1-A', 'CL2-A'] }],
        intendedImageType: 'AIX',
        enableZoning: true,
      },
    ]);
  });

  test('a problem is marked at its field, and Advanced opens if the field is there', async () => {
    const { form, first } = await startWorld();
    const modal = await form(first, '/hid volume create logs --size 10G');
    await expect(modal.submit()).rejects.toThrow('"Pool or tier" is required.');

    await modal.choose('Pool or tier', 'Any Silver pool');
    await modal.submit();
    expect(textOf(modal)).toMatch(/System \(optional\).*Say which system/s);
    await modal.choose('System', 'dr-g600');
    await modal.submit();
    expect(textOf(modal)).toContain('Pool: silver-2 (Silver) on dr-g600');
  });

  test('Cancel on the plan sends nothing, and --dry-run leaves nothing to confirm', async () => {
    const { form, pass, cards, first, hid } = await startWorld();
    const planned = await form(first, '/hid volume create logs --pool gold-1 --yes');
    await planned.fill('Size', '10G');
    await planned.submit();
    await planned.close();

    const dryRun = await form(first, '/hid volume create logs --pool gold-1 --dry-run');
    await dryRun.fill('Size', '10G');
    await dryRun.submit();
    expect(textOf(dryRun)).toMatch(/Dry run: nothing was changed.\n\[ Close \]$/);
    await pass();
    expect([cards(), hid.writes()]).toEqual([[], []]);
  });

  test('a HID failure loses neither the entries nor the plan', async () => {
    const { form, pass, clock, first, hid } = await startWorld();
    const outage = () => hid.inject({ path: 'storage-pools', times: Infinity, fault: { status: 500 } });
    const modal = await form(first, '/hid volume create logs --pool gold-1');
    await modal.fill('Size', '10G');

    let recover = outage();
    await modal.submit();
    expect(textOf(modal)).toMatch(/HTTP 500.*Name: logs.*Size: 10G.*gold-1/s);
    recover();
    await modal.submit();

    recover = outage();
    await modal.click('Edit');
    await clock.settle();
    expect(first.modal && textOf(first.modal)).toContain('HTTP 500');
    recover();
    await first.modal?.close();
    await modal.submit();
    await pass();
    expect(hid.volume('logs')).toMatchObject({ size: 10 * GiB });
  });
});

describe.each(TRANSPORTS)('with a slow HID, over %s', (transport) => {
  /** Holds HID's next answer about something while the action starts and the seconds pass. */
  async function slowly<T>({ hid, clock }: World, seconds: number, action: () => Promise<T>, about = 'storage-pools') {
    const asked = () => hid.requests.filter(({ path }) => path.includes(about)).length;
    const before = asked();
    const { hold, release: answer } = releasableHold();
    hid.inject({ path: about, fault: { hold, when: 'after' } });
    const done = action();
    await expect.poll(asked, { interval: 5 }).toBeGreaterThan(before);
    clock.jump(seconds * 1000);
    return { done, answer };
  }

  const showing = ({ first }: World) => expect.poll(() => first.modal && textOf(first.modal), { interval: 5 });

  test('a form opens in time, and fills in when HID answers', async () => {
    const world = await startWorld({ transport });
    const { done, answer } = await slowly(world, 2, () =>
      world.form(world.first, '/hid volume create logs --pool gold-1'),
    );
    await showing(world).toContain('Waiting for HID to answer about storage pools.');

    world.clock.jump(10_000);
    answer();
    await done;
    await showing(world).toMatch(/Name: logs.*gold-1 \(9 TiB free\)/s);
  });

  test.each([
    ['10G', /Plan: Create logs/],
    ['17T', /Name: logs.*Size: 17T.*left under its subscription limit/s],
  ])('a submission of %s is acknowledged in time, and answered later', async (size, outcome) => {
    const world = await startWorld({ transport });
    const modal = await world.form(world.first, '/hid volume create logs --pool gold-1');
    await modal.fill('Size', size);
    const { done, answer } = await slowly(world, 2.5, () => modal.submit());
    await showing(world).toContain('Waiting for HID to answer about storage pools.');

    world.clock.jump(10_000);
    answer();
    await done;
    await showing(world).toMatch(outcome);
  });

  test('an Edit that fails too late for a modal is explained in the channel', async () => {
    const world = await startWorld({ transport });
    const modal = await world.form(world.first, '/hid volume attach ora_old --ports CL1-A');
    await modal.choose('Servers', 'db-3');
    await modal.submit();

    const { done, answer } = await slowly(world, 5, () => modal.click('Edit'), '/volumes');
    world.hid.inject({ path: 'storage-ports', times: Infinity, fault: { status: 500 } });
    answer();
    await done;
    await world.clock.settle();
    expect(world.first.ephemerals.map(textOf)).toEqual([expect.stringContaining('HTTP 500')]);
    expect(textOf(modal)).toContain('Plan: Attach ora_old to db-3');
  });

  test('a look-up offers nothing rather than fail, and the next keystroke finds the answer', async () => {
    const world = await startWorld({ transport });
    const modal = await world.form(world.first, '/hid volume create');
    const { done, answer } = await slowly(world, 2.5, () => modal.search('Attach to', 'db-'), '/servers');
    expect(await done).toEqual([]);

    answer();
    expect(await modal.search('Attach to', 'db-3')).toEqual([expect.stringMatching(/^db-3/)]);
  });
});
