import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { attachmentsOf } from '../../support/attachments.ts';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const RETIRE = '/hid server retire db-2';
const CREATE = '/hid volume create logs --size 1G --pool gold-1 --attach db-3 --lun 9';

const hasServer = ({ hid }: World) => hid.estate.servers.some(({ name }) => name === 'db-2');

/** A server's retirement, whose detaches have been sent and have not ended. */
async function inFirstStage() {
  const world = await startWorld({ linked: 'to every role' });
  const card = await world.request(world.first, RETIRE);
  await world.click(world.second, card, 'Approve');
  expect(world.hid.writes()).toHaveLength(4);
  return { ...world, card };
}

test('a failure stops the later stages, and the card leads through what is left', async () => {
  const world = await startWorld({ linked: 'to every role' });
  const { request, click, pass, cards, first, second, hid } = world;
  const card = await request(first, RETIRE);
  const { id } = hid.volume('ora_redo4');
  for (const fault of [...Array(3).fill({ rewrite: (body) => body }), { status: 400 }])
    hid.inject({ method: 'POST', path: '/detach', fault });
  await click(second, card, 'Approve');
  await pass();

  expect(textOf(card)).toMatch(
    /Partly succeeded.*from db-2 +Failed, 3 of 4 done\nDelete server db-2 +Not done.*To go on/s,
  );
  expect([hid.writes().length, hasServer(world)]).toEqual([4, true]);
  const goOn = ['Go on: Detach 4 volumes from db-2', 'Go on: Delete server db-2'];
  expect(buttonsOf(card)).toEqual(goOn);
  for (const label of goOn) {
    await click(first, await click(first, card, label), 'Confirm');
    await pass(2);
    await click(second, cards().at(-1), 'Approve');
    await pass();
  }
  expect(
    hid
      .writes()
      .slice(4)
      .map(({ method, body }) => body ?? method),
  ).toMatchObject([{ volumeId: id }, 'DELETE']);
  expect(hasServer(world)).toBe(false);
});

test('a stage has its own last check', async () => {
  const world = await inFirstStage();
  world.hid.attach('ora_old', 'db-2');
  await world.pass();
  expect(textOf(world.card)).toMatch(/Partly succeeded.*nothing more was sent.*db-2 has 1 volume attached: ora_old/s);
  expect([world.hid.writes().length, hasServer(world)]).toEqual([4, true]);
});

test('a freeze holds the next stage until it ends', async () => {
  const world = await inFirstStage();
  await world.type(world.second, '/hid freeze on --until 4h --reason audit --yes');
  await world.pass();
  expect([textOf(world.card), hasServer(world)]).toEqual([expect.stringMatching(/Waiting.*frozen/s), true]);
  await world.type(world.second, '/hid freeze off --yes');
  await world.pass();
  expect([world.card.text, hasServer(world)]).toEqual(['Succeeded: Retire server db-2', false]);
});

test('it can be withdrawn while a stage runs', async () => {
  const world = await inFirstStage();
  await world.click(world.second, world.card, 'Withdraw');
  await world.pass();
  expect(textOf(world.card)).toMatch(/Partly succeeded.*storage-admin-2 stopped it/s);
  expect([attachmentsOf(world.hid, 'db-2'), hasServer(world)]).toEqual([{}, true]);
});

test('a role that is lost between stages stops it', async () => {
  const world = await inFirstStage();
  await world.type(world.security, `/hid access unlink @${world.second.name} san-platform`);
  await world.pass();
  expect(textOf(world.card)).toContain(
    'storage-admin-2, who approved this, is no longer a Storage Administrator who is also a System',
  );
  expect(hasServer(world)).toBe(true);
});

test('the requester holds every role, and the approvals cover every role', async () => {
  const world = await startWorld();
  const { ask, request, click, pass, linkedPerson, type, security, first, second, hid } = world;
  const platform = await linkedPerson('platform-admin', 'san-platform');
  const storage = await linkedPerson('storage-admin-3', 'san-ops');
  expect(await ask(first, RETIRE)).toContain('Only a System Administrator can');
  for (const line of [RETIRE, '/hid server create db-4 --ip 192.0.2.9 --wwpns 10000090fa000401 --like db-1'])
    expect(await ask(platform, line)).toMatch(
      /Only a \w+ Administrator who is also a \w+ Administrator can make every stage/,
    );

  await type(security, `/hid access link @${first.name} san-platform`);
  const card = await request(first, RETIRE);
  expect(textOf(card)).toContain('1 approval from another Storage Administrator and 1 approval from another System');
  await click(second, card, 'Approve');
  expect(textOf(await click(storage, card, 'Approve'))).toContain(
    'It still needs 1 approval from a System Administrator',
  );
  await pass();
  expect([textOf(card), hid.writes()]).toEqual([
    expect.stringMatching(/Needs: 1 approval from another System Administrator, by/),
    [],
  ]);
  await click(platform, card, 'Approve');
  await pass();
  expect([card.text, hasServer(world)]).toEqual(['Succeeded: Retire server db-2', false]);
});

test('a stage whose outcome is unknown is followed by no other', async () => {
  const { request, click, pass, first, hid } = await startWorld();
  hid.inject({ method: 'POST', path: '/volumes', fault: 'lose-reply' });
  const mend = hid.inject({ path: '/jobs', times: Infinity, fault: { status: 503 } });
  const card = await request(first, CREATE);
  await pass();
  expect([card.text, buttonsOf(card)]).toEqual(['Outcome unknown: Create and attach logs', ['Check again']]);
  mend();
  await click(first, card, 'Check again');
  await pass();
  expect([card.text, hid.writes().length]).toEqual(['Partly succeeded: Create and attach logs', 1]);
  await click(first, await click(first, card, 'Go on'), 'Confirm');
  await pass();
  expect(attachmentsOf(hid, 'db-3')).toMatchObject({ '410395 logs': { lun: 9 } });
});

test('when HID is so slow that a batch outlasts its checks, the rest is checked again and sent', async () => {
  const { request, click, untilSettled, clock, first, second, hid } = await startWorld();
  const card = await request(
    first,
    '/hid volume detach erp_data* ora_redo* --from app-1,app-2,db-1,db-2 --system 410395',
  );
  const rewrite = (body: unknown) => {
    clock.jump(4000);
    return body;
  };
  hid.inject({ method: 'POST', path: '/detach', times: Infinity, fault: { rewrite } });
  await click(second, card, 'Approve');
  await untilSettled(card);
  expect([card.text, hid.writes().length]).toEqual(['Succeeded: Detach 28 volumes from 4 servers', 56]);
});

test('a scheduled change does not go on hours after its time', async () => {
  const world = await startWorld({ linked: 'to every role' });
  const card = await world.request(world.first, `${RETIRE} --at 09:10`);
  await world.click(world.second, card, 'Approve');
  world.clock.jump(10 * MINUTE);
  await world.clock.settle();
  await world.type(world.second, '/hid freeze on --until 4h --reason audit --yes');
  await world.pass();
  await world.skip(5 * HOUR);
  expect([textOf(card), hasServer(world)]).toEqual([expect.stringMatching(/Partly succeeded.*within an hour/s), true]);
});
