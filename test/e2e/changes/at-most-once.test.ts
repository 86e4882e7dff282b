import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { MINUTE, SECOND } from '../../../src/runtime/clock.ts';
import { closeServer, readRequestBody, startListening } from '../../../src/sandbox/http.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const CREATE = '/hid volume create logs --size 10G --pool gold-1';
const DELETE = '/hid volume delete ora_old';

const until = (probe: () => unknown) => vi.waitUntil(probe, { timeout: 10_000, interval: 5 });
const tenTimes = (action: (n: number) => Promise<unknown>) =>
  Promise.all(Array.from({ length: 10 }, (_, n) => action(n)));
const titles = ({ cards }: World) => cards().map(({ text }) => text);

function gateUntilTestEnds() {
  const { hold, release } = releasableHold();
  onTestFinished(release);
  return { hold, release };
}

describe('ten clicks at once make one call', () => {
  test('on Confirm', async () => {
    const world = await startWorld();
    const { type, pass, first, hid } = world;
    const plan = await type(first, CREATE);
    await tenTimes(() => first.click(plan, 'Confirm', { stale: true }));
    await until(() => first.ephemerals.filter((answer) => textOf(answer).includes('Nothing was done')).length === 9);
    await pass();
    expect([titles(world), hid.writes().length]).toEqual([['Succeeded: Create logs'], 1]);
  });

  test('on Approve, by two people', async () => {
    const world = await startWorld();
    const { request, pass, linkedPerson, first, second, hid } = world;
    const approvers = [second, await linkedPerson('storage-admin-3', 'san-ops')];
    const card = await request(first, DELETE);
    await tenTimes((n) => approvers[n % 2].click(card, 'Approve', { stale: true }));
    await until(() => approvers.flatMap(({ ephemerals }) => ephemerals).length === 9);
    await pass();
    expect([titles(world), hid.writes().length]).toEqual([['Succeeded: Delete ora_old'], 1]);
    expect(textOf(card).match(/storage-admin-[23]/g)).toHaveLength(1);
  });

  test('or none, when they are one person giving two approvals', async () => {
    const { request, pass, first, second, hid } = await startWorld({ settings: { HIDBOT_APPROVALS: '2' } });
    const card = await request(first, DELETE);
    await tenTimes(() => second.click(card, 'Approve'));
    await until(() => second.ephemerals.length === 9);
    await pass();
    expect([card.text, hid.writes()]).toEqual(['Awaiting approval: Delete ora_old', []]);
  });
});

describe('a payload that Slack delivers again makes no second change', () => {
  /** Stands between Slack and the bot, and keeps each signed request to send again. */
  async function startRelay({ slack, logged }: World) {
    const kept: RequestInit[] = [];
    const forward = (init: RequestInit) =>
      fetch(JSON.parse(logged.findLast((line) => line.includes('hidbot is running'))).requestUrl, init);
    const server = createServer(async (request, response) => {
      const names = ['content-type', 'x-slack-signature', 'x-slack-request-timestamp'];
      const headers = names.map((name): [string, string] => [name, String(request.headers[name])]);
      kept.push({ method: 'POST', headers, body: await readRequestBody(request) });
      const reply = await forward(kept.at(-1));
      response.writeHead(reply.status, { 'content-type': 'application/json' }).end(await reply.text());
    });
    slack.deliverTo(`http://127.0.0.1:${await startListening(server, 0)}/`);
    onTestFinished(() => closeServer(server));
    return async (index: number) => (await forward(kept.at(index))).text();
  }

  test('a command, at once', async () => {
    const world = await startWorld();
    await world.first.type(world.channel, `${CREATE} --yes`, { deliveries: 3 });
    await until(() => world.first.ephemerals.length > 0);
    await world.pass();
    expect([titles(world), world.hid.writes().length]).toEqual([['Succeeded: Create logs'], 1]);
  });

  test('a command, after a restart', async () => {
    const world = await startWorld({ transport: 'http' });
    const { request, pass, restart, first, hid } = world;
    const redeliver = await startRelay(world);
    await request(first, '/hid volume expand ora_old --size +100G');
    await pass();
    await restart();
    await redeliver(0);
    await until(() => textOf(first.ephemerals.at(-1)).includes('is already done'));
    await pass();
    expect([titles(world), hid.writes().length]).toEqual([['Succeeded: Expand ora_old to 300 GiB'], 1]);
  });

  test('a form and its plan, at once and after a restart', async () => {
    const world = await startWorld({ transport: 'http' });
    const { form, pass, restart, first, hid } = world;
    const modal = await form(first, '/hid volume expand ora_old');
    const redeliver = await startRelay(world);
    await modal.fill('Size', '+100G');
    await modal.submit({ deliveries: 2 });
    const { private_metadata } = first.modal.view;
    await first.modal.submit({ deliveries: 2 });
    await pass();

    await restart();
    expect(JSON.parse(await redeliver(0)).view.private_metadata).toBe(private_metadata);
    expect(await redeliver(-1)).toContain('is already done');
    await pass();
    expect([titles(world), hid.writes().length]).toEqual([['Succeeded: Expand ora_old to 300 GiB'], 1]);
  });
});

describe('a write without an answer is never sent again', () => {
  test.each([
    CREATE,
    `${CREATE} --count 2 --attach db-1`,
    '/hid volume expand ora_old --size +1G',
    '/hid volume rename ora_old keep',
    '/hid volume attach ora_old --to db-3',
  ])('its job is found and followed: %s', async (line) => {
    const { request, pass, threadOf, first, hid } = await startWorld();
    hid.inject({ method: 'POST', path: '/volume', fault: 'lose-reply' });
    const card = await request(first, line);
    await pass();
    expect(threadOf(card).join('\n')).toMatch(/reply was lost, but the call arrived.*Done in/s);
    expect([card.text, hid.writes().length]).toEqual([expect.stringMatching(/^Succeeded/), 1]);
  });

  test.each([['reset'], [{ status: 502 }]] as const)('after %j its outcome stays unknown', async (fault) => {
    const { request, click, pass, restart, first, hid } = await startWorld();
    hid.inject({ method: 'POST', path: '/volume', fault });
    const card = await request(first, CREATE);
    await pass();
    await restart();
    await click(first, card, 'Check again');
    await pass(120);
    expect(textOf(card)).toMatch(/Outcome unknown.*as it was before.*will not send it again.*\/hid volume list/s);
    expect([buttonsOf(card), hid.writes().length, hid.volume('logs')]).toEqual([['Check again'], 1, undefined]);
  });

  test('Check again finds a job that could not be looked for at first', async () => {
    const { request, click, pass, first, unlinked, hid } = await startWorld();
    hid.inject({ method: 'POST', path: '/volume', fault: 'lose-reply' });
    const recover = hid.inject({ path: '/jobs', times: Infinity, fault: { status: 503 } });
    const card = await request(first, CREATE);
    await pass();
    expect(textOf(card)).toMatch(/Outcome unknown.*could not be looked for.*target has changed/s);

    recover();
    await pass(600);
    expect(textOf(await click(unlinked, card, 'Check again'))).toContain('not linked');
    await click(first, card, 'Check again');
    await pass();
    expect([card.text, buttonsOf(card), hid.writes().length]).toEqual(['Succeeded: Create logs', [], 1]);
  });

  test.each([
    ['has an answer', undefined, 'Succeeded'],
    ['has lost its reply too', 'lose-reply', 'Outcome unknown'],
  ] as const)('it does not take the job of a repeat that %s', async (_, fault, ending) => {
    const world = await startWorld();
    const { request, click, pass, first, hid } = world;
    hid.inject({ method: 'POST', path: '/volume', fault: 'reset' });
    if (fault) hid.inject({ method: 'POST', path: '/volume', fault });
    const card = await request(first, CREATE);
    await pass();
    await request(first, CREATE);
    await pass();
    await click(first, card, 'Check again');
    await pass();
    expect(titles(world)).toEqual(['Outcome unknown: Create logs', `${ending}: Create logs`]);
  });

  const OWN = { title: 'Update volume 16 on storage system 410395' };
  test.each([
    ['the one job that fits', [OWN], 'Succeeded'],
    ['two that fit', [OWN, OWN], 'Outcome unknown'],
    ["another account's", [{ ...OWN, user: 'svc-storage' }], 'Outcome unknown'],
    ['one from before the call', [{ ...OWN, startedAt: Date.parse('2026-03-02T08:59:00Z') }], 'Outcome unknown'],
    ['one with another verb', [{ title: 'Detach volume 16' }], 'Outcome unknown'],
    ['one on another volume', [{ title: 'Update volume 160' }], 'Outcome unknown'],
    ['one on that id in another system', [{ title: 'Update volume 16 on storage system 999999' }], 'Outcome unknown'],
    ['one where the id is a count', [{ title: 'Update 16 volumes' }], 'Outcome unknown'],
    ['one where the id is a LUN', [{ title: 'Update volume 40 at LUN 16' }], 'Outcome unknown'],
  ])('when HID lists %s: %j gives %s', async (_, jobs, ending) => {
    const { request, pass, clock, first, hid } = await startWorld();
    const usual = { parentId: null, user: hid.account.username, status: 'succeeded', reports: [] };
    const times = { startedAt: clock.now(), endedAt: clock.now() };
    hid.estate.jobs.push(...jobs.map((job, n) => ({ id: `job-${n}`, ...usual, ...times, ...job })));
    hid.inject({ method: 'POST', path: '/volume', fault: 'reset' });
    const card = await request(first, '/hid volume expand ora_old --size 300G');
    await pass();
    expect([card.text, hid.writes().length]).toEqual([`${ending}: Expand ora_old to 300 GiB`, 1]);
  });
});

describe('a change of several calls that is interrupted says what became of each', () => {
  const THREE = '/hid volume delete ora_tmp1 ora_tmp2 ora_tmp3';
  const left = ({ hid }: World) => [1, 2, 3].filter((n) => hid.volume(`ora_tmp${n}`));

  test.each([
    ['reset', 'Outcome unknown', 'outcome unknown', [2, 3]],
    ['lose-reply', 'Partly succeeded', 'succeeded', [3]],
  ] as const)('by a %s', async (fault, ending, middle, remaining) => {
    const world = await startWorld();
    const { request, click, pass, restart, threadOf, first, second, hid } = world;
    hid.inject({ method: 'DELETE', path: `/volumes/${hid.volume('ora_tmp2').id}`, fault });
    const card = await request(first, THREE);
    await click(second, card, 'Approve');
    await restart();
    await pass();
    expect(card.text).toMatch(new RegExp(`^${ending}`));
    expect(threadOf(card).at(-1)).toMatch(new RegExp(`tmp1 +succeeded\n.*tmp2 +${middle}\n.*tmp3 +not sent`));
    expect([hid.writes().length, left(world)]).toEqual([2, remaining]);
  });

  async function answered(person: World['first'], { channel }: World, line: string) {
    const before = person.ephemerals.length;
    await person.type(channel, line);
    await until(() => person.ephemerals.length > before);
  }

  async function applied({ first, slack }: World, line: string) {
    const elsewhere = slack.addChannel({ name: 'elsewhere' });
    await first.type(elsewhere, `${line} --yes`);
    await until(() => slack.messages(elsewhere)[0]?.text.startsWith('Succeeded'));
  }

  test.each<[string, (world: World) => Promise<unknown>, string]>([
    ['a slow HID', async ({ clock }) => clock.jump(2 * MINUTE), 'the last checks are too old'],
    [
      'the loss of a role',
      (world) =>
        answered(world.security, world, '/hid access unlink @storage-admin-2').then(() =>
          world.clock.jump(10 * SECOND),
        ),
      'storage-admin-2, who approved this, is no longer',
    ],
    ['a freeze', (world) => applied(world, '/hid freeze on --until 2h --reason incident'), 'frozen'],
    ['a lock', (world) => applied(world, '/hid volume lock ora_tmp3'), 'ora_tmp3 has been locked'],
  ])('by %s', async (_, meanwhile, why) => {
    const world = await startWorld();
    const { request, pass, first, second, hid } = world;
    const { hold, release } = gateUntilTestEnds();
    hid.inject({ method: 'DELETE', path: '/volumes/', fault: { hold } });
    const card = await request(first, THREE);
    await second.click(card, 'Approve');
    await until(() => hid.writes().length > 0);
    await meanwhile(world);
    release();
    await pass();
    expect(textOf(card)).toMatch(new RegExp(`Partly succeeded.*Delete ora_tmp3: Not sent.*${why}`, 's'));
    expect([hid.writes().length, left(world)]).toEqual([1, [2, 3]]);
  });
});

describe('the outcome is what stays in Slack', () => {
  test('when an edit that was given up on takes effect after a later one', async () => {
    const { request, click, pass, environment, slack, first, second } = await startWorld();
    const card = await request(first, DELETE);
    slack.inject({ method: 'chat.update', fault: 'reset' });
    await click(second, card, 'Approve');
    await pass(5);
    expect(card.text).toBe('Succeeded: Delete ora_old');

    const late = await fetch(`${slack.apiUrl}chat.update`, {
      method: 'POST',
      headers: { authorization: `Bearer ${environment.SLACK_BOT_TOKEN}`, 'content-type': 'application/json' },
      body: JSON.stringify(slack.calls.find(({ error }) => error === 'reset').args),
    });
    expect([(await late.json()).ok, card.text]).toEqual([true, expect.stringMatching(/^(Starting|Running)/)]);
    await pass();
    expect(card.text).toBe('Succeeded: Delete ora_old');
    const { edits } = card;
    await pass(120);
    expect(card.edits).toBe(edits);
  });

  test.each([
    ['edits', 'chat.update'],
    ['replies', 'chat.postMessage'],
  ])('when the card is deleted during a long outage of %s', async (_, method) => {
    const world = await startWorld();
    const { request, click, pass, card, threadOf, slack, first, second } = world;
    const original = await request(first, DELETE);
    const recover = slack.inject({ method, times: Infinity, fault: { status: 503 } });
    await click(second, original, 'Approve');
    await pass(120);
    slack.deleteMessage(original);
    recover();
    await pass(900);
    expect(titles(world)).toEqual(['Succeeded: Delete ora_old']);
    expect(threadOf(card()).at(-1)).toContain('Done in');
  });
});
