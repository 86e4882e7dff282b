import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { GiB } from '../../../src/text/sizes.ts';
import { attachmentsOf } from '../../support/attachments.ts';
import { reuseId } from '../../support/retirements.ts';
import { startWorld, textOf, type World } from '../../support/world.ts';

const keyOf = ({ hid }: World, label: string) => `410395:${hid.volume(label).id}`;

async function shown({ type, first }: World, card) {
  return type(first, `/hid change show ${textOf(card).match(/^Change (\w+)/m)[1]}`);
}

/** Each leaves a button that would act on ora_redo1, under the name that it gives. */
const BUTTONS: Record<string, (world: World) => Promise<[message: unknown, label: string]>> = {
  async 'Attach again'({ carryOut, slack }) {
    return [slack.thread(await carryOut('/hid volume detach ora_redo1 --from db-1,db-2')).at(-1), 'ora_redo1'];
  },
  async 'Rename back'({ carryOut, slack }) {
    return [slack.thread(await carryOut('/hid volume rename ora_redo1 redo')).at(-1), 'redo'];
  },
  async 'Do it again'(world) {
    const card = await world.carryOut(`/hid volume expand ${keyOf(world, 'ora_redo1')} --size +1G`);
    return [await shown(world, card), 'ora_redo1'];
  },
  async 'Plan again'(world) {
    const card = await world.request(world.first, `/hid volume detach ${keyOf(world, 'ora_redo1')} --from db-1`);
    await world.skip(5 * HOUR);
    return [card, 'ora_redo1'];
  },
  async 'Go on'({ request, click, pass, first, second, hid }) {
    const card = await request(first, '/hid volume retire ora_redo1');
    for (const fault of [{ rewrite: (body) => body }, { status: 400 }])
      hid.inject({ method: 'POST', path: '/detach', fault });
    await click(second, card, 'Approve');
    await pass();
    return [card, 'ora_redo1'];
  },
};

describe.for(Object.keys(BUTTONS))('%s', (button) => {
  const label = button === 'Go on' ? 'Go on: Delete ora_redo1' : button;

  test.for([{ label: 'payroll' }, { used: 0 }, { poolId: 1 }])(
    'plans nothing once the id is that of %o',
    async (other) => {
      const world = await startWorld();
      const [message, name] = await BUTTONS[button](world);
      reuseId(world.hid, name, other);
      if (button === 'Plan again') world.hid.attach(other.label ?? name, 'db-1');
      expect(textOf(await world.click(world.first, message, label))).toMatch(
        /may be another volume|no longer has ora_redo1/,
      );
    },
  );

  test('follows a volume that hidbot has renamed and expanded since', async () => {
    const world = await startWorld();
    const [message, name] = await BUTTONS[button](world);
    await world.carryOut(`/hid volume rename ${name} later`);
    await world.carryOut('/hid volume expand later --size +1G');
    expect(textOf(await world.click(world.first, message, label))).toMatch(/^Plan: .*later/);
  });
});

test('a volume that hidbot deleted is not taken for its exact likeness', async () => {
  const world = await startWorld();
  const likeness = { ...world.hid.volume('ora_old') };
  const card = await world.carryOut(`/hid volume delete ${keyOf(world, 'ora_old')}`);
  world.hid.estate.volumes.push(likeness);
  expect(textOf(await world.click(world.first, await shown(world, card), 'Do it again'))).toContain(
    'is another volume',
  );
});

test('the buttons under a volume do not follow its id', async () => {
  const { type, click, first, hid } = await startWorld();
  const answer = await type(first, '/hid volume show ora_old');
  reuseId(hid, 'ora_old', { label: 'payroll' });
  expect(textOf(await click(first, answer, 'Delete'))).toContain('There is no volume "ora_old"');
});

test("a button does not follow a server's id to another server", async () => {
  const world = await startWorld({ linked: 'to every role' });
  const server = world.hid.estate.servers.find(({ name }) => name === 'db-3');
  const card = await world.request(world.first, `/hid server delete id:${server.id}`);
  await world.skip(5 * HOUR);
  server.name = 'payroll-1';
  expect(textOf(await world.click(world.first, card, 'Plan again'))).toContain('payroll-1 has the id that db-3 had');
});

describe('the attach stage of a create', () => {
  async function betweenStages() {
    const world = await startWorld();
    const card = await world.request(
      world.first,
      '/hid volume create logs --size 1G --pool gold-1 --attach db-3 --lun 9',
    );
    await world.type(world.second, '/hid freeze on --until 1h --reason audit --yes');
    await world.pass();
    return { ...world, card };
  }

  const swaps: Record<string, (hid: World['hid']) => void> = {
    'another volume has its name'(hid) {
      hid.volume('logs').label = 'mine';
      hid.addVolume({ label: 'logs', pool: 'gold-1', size: GiB });
    },
    'an empty, larger volume has its name and its id': (hid) => reuseId(hid, 'logs', { used: 0, size: 2 * GiB }),
    'another volume has its name and its id': (hid) => reuseId(hid, 'logs', {}),
  };

  test.for(Object.keys(swaps))('and its Go on attach nothing when %s', async (swap) => {
    const { card, skip, pass, click, first, hid } = await betweenStages();
    swaps[swap](hid);
    await skip(HOUR);
    await pass();
    expect([card.text, attachmentsOf(hid, 'db-3')]).toEqual(['Partly succeeded: Create and attach logs', {}]);
    expect(textOf(await click(first, card, 'Go on'))).toMatch(
      /Nothing was planned.*this change (did not create|created)/,
    );
  });

  test('stops at a warning that the plan did not give', async () => {
    const { card, skip, pass, hid } = await betweenStages();
    hid.attach('logs', 'win-1');
    await skip(HOUR);
    await pass();
    expect([textOf(card), attachmentsOf(hid, 'db-3')]).toEqual([
      expect.stringContaining('There is a new warning: This shares storage with win-1'),
      {},
    ]);
  });
});

describe('the later batches of a change', () => {
  const ALL = 'erp_data* ora_redo* --from app-1,app-2,db-1,db-2 --system 410395';

  test.for(['', '--remove-zone'])('go on under the warnings that were agreed %s', async (flag) => {
    const { carryOut, hid } = await startWorld({ hid: { dialect: 'current' } });
    for (const label of ['erp_data1', 'ora_redo3', 'ora_redo4']) hid.markVolume(label, 'command device');
    await carryOut(`/hid volume detach ${ALL} ${flag}`);
    expect(hid.writes()).toHaveLength(56);
  });

  test('stop at a new one', async () => {
    const { request, click, untilSettled, first, second, hid } = await startWorld({ hid: { dialect: 'current' } });
    const card = await request(first, `/hid volume detach ${ALL}`);
    await click(second, card, 'Approve');
    hid.markVolume('ora_redo4', 'command device');
    await untilSettled(card);
    expect([textOf(card), hid.writes().length]).toEqual([
      expect.stringContaining('new warning: ora_redo4 is a command device'),
      50,
    ]);
  });
});

describe('a lock', () => {
  async function locked() {
    const world = await startWorld();
    await world.request(world.first, '/hid volume lock ora_old --reason "legal hold"');
    return { ...world, told: () => world.cards(world.slack.dmWith(world.first)).map(textOf) };
  }

  test('is kept in doubt, when its volume is renamed and moved', async () => {
    const { ask, skip, told, second, hid } = await locked();
    Object.assign(hid.volume('ora_old'), { label: 'moved', poolId: 1 });
    await skip(15 * MINUTE);
    expect(await ask(second, '/hid volume delete moved')).toMatch(/moved is locked.*was called ora_old when/s);
    expect(told()).toEqual([]);
  });

  test('allows for a name that hidbot has given its volume', async () => {
    const { carryOut, ask, skip, second, hid } = await locked();
    await carryOut('/hid volume rename ora_old archived');
    hid.volume('archived').used = 0;
    await skip(15 * MINUTE);
    expect(await ask(second, '/hid volume delete archived')).toContain('archived is locked');
  });

  test('on one volume does not keep the others of a set from being locked', async () => {
    const { ask, second } = await locked();
    expect(await ask(second, '/hid volume lock ora_old ora_tmp1')).toMatch(
      /^Plan: Lock ora_tmp1\n.*Already locked.*: ora_old/s,
    );
  });

  const endings: Record<string, (world: World) => unknown> = {
    'it is no longer in HID': ({ hid }) => hid.removeVolume('ora_old'),
    'it is no longer in HID, and a smaller one has its id': ({ hid }) =>
      reuseId(hid, 'ora_old', { label: 'payroll', size: 100 * GiB }),
    async 'storage-admin-2 unlocked it'({ request, click, first, second }) {
      await click(first, await request(second, '/hid volume unlock ora_old'), 'Approve');
    },
  };

  test.for(Object.keys(endings))('goes when %s, and whoever set it is told once', async (why) => {
    const world = await locked();
    await endings[why](world);
    for (const _ of [1, 2]) await world.skip(15 * MINUTE);
    expect(world.told()).toEqual([
      expect.stringMatching(`^Your lock on ora_old is gone, because ${why.split(',')[0]}.\n.*legal hold`),
    ]);
    expect(await world.ask(world.first, '/hid volume list --locked')).toContain('No locked volumes');
  });
});
