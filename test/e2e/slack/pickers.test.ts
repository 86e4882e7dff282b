import { describe, expect, test } from 'vitest';
import { MINUTE } from '../../../src/runtime/clock.ts';
import { growSite } from '../../support/large-site.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { startWorld, textOf, type World } from '../../support/world.ts';

/** What a command's form offers in one of its pickers. */
async function offered({ form, first }: World, line: string, label: string, query = '') {
  const modal = await form(first, `/hid ${line}`);
  const options = await modal.search(label, query);
  await modal.close();
  return options;
}

async function retire({ request, click, pass, first, second }: World, names: string) {
  const card = await request(first, `/hid volume retire ${names}`);
  await click(second, card, 'Approve');
  await pass(30);
  return card;
}

describe.each(['2015', 'current'] as const)('in dialect %s', (dialect) => {
  test('Recover opens with the retired volumes, and typing finds the others after them', async () => {
    const world = await startWorld({ hid: { dialect } });
    await retire(world, 'ora_tmp2,ora_tmp3');
    expect(await offered(world, 'volume recover', 'Volumes')).toEqual(['ora_tmp2', 'ora_tmp3']);
    expect(await offered(world, 'volume recover', 'Volumes', 'ora_tmp')).toEqual(['ora_tmp2', 'ora_tmp3', 'ora_tmp1']);
    for (const verb of ['retire', 'attach']) {
      const names = await offered(world, `volume ${verb}`, 'Volumes', 'ora_tmp');
      expect(names).toEqual(['ora_tmp1', 'ora_tmp2', 'ora_tmp3']);
      expect(await offered(world, `volume ${verb}`, 'Volumes')).not.toContain('ora_tmp2');
    }
  });

  test('Unlock opens with the locked volumes, which Lock, Retire and Delete put last', async () => {
    const world = await startWorld({ hid: { dialect } });
    await world.carryOut('/hid volume lock ora_tmp1');
    expect(await offered(world, 'volume unlock', 'Volumes')).toEqual(['ora_tmp1']);
    for (const verb of ['lock', 'retire', 'delete'])
      expect(await offered(world, `volume ${verb}`, 'Volumes', 'ora_tmp')).toEqual([
        'ora_tmp2',
        'ora_tmp3',
        'ora_tmp1',
      ]);
  });

  test('Detach opens with the servers that have the volume, or else with those that have any', async () => {
    const world = await startWorld({ hid: { dialect } });
    expect(await offered(world, 'volume detach ora_redo1', 'Servers')).toEqual(['db-1', 'db-2']);
    expect(await offered(world, 'volume detach ora_redo1', 'Servers', 'db')).toEqual(['db-1', 'db-2', 'db-3']);
    const holders = await offered(world, 'volume detach', 'Servers');
    expect([holders.includes('db-1'), holders.includes('db-3')]).toEqual([true, false]);
  });

  test('what is attached comes last for Attach, and is not listed for a delete', async () => {
    const world = await startWorld({ hid: { dialect }, linked: 'to every role' });
    const toAttach = await offered(world, 'volume attach', 'Volumes', 'ora_');
    expect(toAttach.indexOf('ora_redo1')).toBeGreaterThan(toAttach.indexOf('ora_tmp3'));
    const toDelete = await offered(world, 'volume delete', 'Volumes');
    expect([toDelete.includes('ora_old'), toDelete.includes('ora_redo1')]).toEqual([true, false]);
    const servers = await offered(world, 'server delete', 'Server');
    expect([servers.includes('db-3'), servers.includes('db-1')]).toEqual([true, false]);
  });

  test("no picker asks a large site's servers what they have", async () => {
    const world = await startWorld({ hid: { dialect }, linked: 'to every role' });
    growSite(world.hid.estate, { servers: 60, volumes: 250 });
    const pickers = [
      ['volume detach site_24', 'Servers'],
      ['volume detach', 'Servers'],
      ['server delete', 'Server'],
      ['volume attach', 'Volumes'],
      ['volume delete', 'Volumes'],
    ];
    const lists = [];
    for (const [line, label] of pickers) lists.push(await offered(world, line, label));
    expect(world.hid.requests.filter(({ path }) => /servers\/(\d+\/storage|attached-vol)/.test(path))).toEqual([]);
    expect(lists.filter((list) => list.length === 0)).toEqual([]);
    // Only a successor's record of a volume says who has it.
    if (dialect === 'current') expect(lists[0]).toEqual(['host-24']);
    else expect(lists[0]).toContain('host-24');
  });
});

test('each of the other pickers opens with things that its command can plan for', async () => {
  const world = await startWorld({ linked: 'to every role' });
  const { form, first, clock } = world;
  await world.carryOut('/hid evs disable evs-spare');
  await world.carryOut('/hid pool create gold-2 --tier Gold --size 3TiB --system 410395');
  const refused = [];
  for (const [command, label] of [
    ['filesystem mount', 'File system'],
    ['filesystem unmount', 'File system'],
    ['filesystem format', 'File system'],
    ['evs enable', 'EVS'],
    ['evs disable', 'EVS'],
    ['evs delete', 'EVS'],
    ['file-pool delete', 'File pool'],
    ['pool delete', 'Pool'],
    ['parity-group delete', 'Parity group'],
    ['parity-group initialize', 'Parity group'],
  ]) {
    const picker = await form(first, `/hid ${command}`);
    const options = await picker.listOptions(label, '');
    await picker.close();
    expect(options).not.toEqual([]);
    for (const { value } of options) {
      clock.jump(MINUTE);
      const answer = await world.ask(first, `/hid ${command} ${value} --dry-run`);
      if (answer.startsWith('⚠️')) refused.push(`${command}: ${answer}`);
    }
  }
  expect(refused).toEqual([]);
});

test('Acknowledge opens with the unanswered alerts, and Unsilence with what is silenced', async () => {
  const world = await startWorld();
  const { ask, pass, first, hid } = world;
  await ask(first, '/hid alert subscribe');
  hid.fillPool('gold-1', 85);
  hid.fillPool('silver-1', 85);
  await pass(90);
  await ask(first, '/hid alert acknowledge gold-1');
  await ask(first, '/hid alert silence --alert gold-1 --for 1h --reason migration');
  await ask(first, '/hid alert silence dr-g600 --for 1h --reason upgrade');
  expect(await offered(world, 'alert acknowledge', 'Alert')).toEqual([expect.stringContaining('silver-1')]);
  expect(await offered(world, 'alert unsilence --form', 'Alert')).toEqual([expect.stringContaining('gold-1')]);
  expect(await offered(world, 'alert unsilence --form', 'System')).toEqual(['dr-g600']);
});

describe('while HID is down', () => {
  async function outage() {
    const world = await startWorld();
    await retire(world, 'ora_tmp2,ora_tmp3');
    const takeDown = () => {
      world.hid.inject({ fault: { status: 503 }, times: Infinity });
      world.clock.jump(2 * MINUTE);
    };
    async function planAndConfirm() {
      await world.first.modal.submit();
      await world.clock.settle();
      const plan = textOf(world.first.modal);
      await world.first.modal.submit();
      await world.pass();
      return plan;
    }
    return { ...world, takeDown, planAndConfirm };
  }

  test('the Recover form offers the retired volumes, and stops the delete', async () => {
    const { form, first, takeDown, planAndConfirm, card } = await outage();
    takeDown();
    const modal = await form(first, '/hid volume recover');
    expect(await modal.search('Volumes', '')).toEqual(['ora_tmp2', 'ora_tmp3']);
    expect(await modal.search('Volumes', 'ora_tmp*')).toEqual(['ora_tmp*', 'ora_tmp2', 'ora_tmp3']);
    await modal.choose('Volumes', 'ora_tmp3');
    expect(await planAndConfirm()).toContain('This only stops the delete of ora_tmp3');
    expect(card().text).toBe('Succeeded: Recover ora_tmp3');
  });

  test('the Lock form keeps what was typed, takes any name, and can be edited', async () => {
    const { form, first, clock, takeDown, planAndConfirm, card } = await outage();
    takeDown();
    const modal = await form(first, '/hid volume lock ora_old --system prod-g400 --form');
    expect([modal.value('Volumes'), modal.value('System')]).toEqual([['ora_old'], 'prod-g400']);
    expect(await modal.search('Volumes', 'tmp')).toEqual(['ora_tmp2', 'ora_tmp3', 'tmp']);
    await modal.choose('Volumes', 'ora_old', 'ora_tmp2');
    await modal.submit();
    await clock.settle();
    await first.modal.click('Edit');
    await clock.settle();
    expect(first.modal.value('Volumes')).toEqual(['ora_old', 'ora_tmp2']);
    await planAndConfirm();
    expect(card().text).toBe('Succeeded: Lock ora_old and ora_tmp2');
  });

  test("a stop's picker does not wait for a HID that hangs, and other pickers offer nothing", async () => {
    const { form, first, second, clock, hid, takeDown } = await outage();
    const [recover, unlock] = [await form(first, '/hid volume recover'), await form(second, '/hid volume unlock')];
    const { hold, release } = releasableHold();
    const mend = hid.inject({ path: 'storage-systems', fault: { hold }, times: Infinity });
    clock.jump(MINUTE / 2);
    const asked = hid.requests.length;
    const searching = recover.search('Volumes', 'tmp3');
    await expect.poll(() => hid.requests.slice(asked).some(({ path }) => path.endsWith('storage-systems'))).toBe(true);
    clock.jump(1600);
    expect(await searching).toEqual(['ora_tmp3']);
    mend();
    release();
    await clock.settle();

    takeDown();
    expect(await unlock.search('Volumes', '')).toEqual([]);
  });
});
