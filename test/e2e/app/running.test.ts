import { createHmac } from 'node:crypto';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DAY, HOUR } from '../../../src/runtime/clock.ts';
import { Store } from '../../../src/store/store.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { startWorld, textOf, type World } from '../../support/world.ts';

async function get({ bot }: World, path: string) {
  const response = await fetch(bot().url + path);
  return [response.status, await response.text()] as const;
}

async function databaseOf({ environment }: World) {
  const store = await Store.open(environment.DATABASE_URL);
  onTestFinished(() => store.close());
  return store.db;
}

test('health, readiness and metrics tell how the bot is', async () => {
  const world = await startWorld({ linkedByCommand: true });
  const { ask, type, request, pass, logged, slack, first, unlinked } = world;
  await ask(first, '/hid pool list');
  await ask(unlinked, '/hid pool list');
  await request(first, '/hid volume delete ora_old');
  slack.inject({ method: 'chat.postMessage', fault: { retryAfter: 60 } });
  await type(first, '/hid volume delete ora_tmp1 --yes');
  await pass(40);

  expect(await get(world, '/healthz')).toEqual([200, 'ok\n']);
  expect(await get(world, '/readyz')).toEqual([200, '{"database":"ok","slack":"ok"}']);
  expect((await get(world, '/slack/events'))[0]).toBe(404);
  const [, metrics] = await get(world, '/metrics');
  expect(metrics.split('\n')).toEqual(
    expect.arrayContaining([
      'hidbot_commands_total{command="pool list",outcome="ok"} 1',
      'hidbot_commands_total{command="pool list",outcome="refused"} 1',
      // The seventh is the event for the bot's own DM to the approver of the request that has no card yet.
      'hidbot_ack_seconds_count 7',
      expect.stringMatching(/^hidbot_hid_call_seconds_count\{method="GET",status="200"\} \d\d/),
      // The second card, and under each card the reply that asks for approval.
      'hidbot_outbox_depth 3',
      'hidbot_outbox_oldest_seconds 40',
      'hidbot_pending_approvals 2',
      `hidbot_last_good_poll_timestamp_seconds ${world.clock.now() / 1000 - 10}`,
      'hidbot_on_duty 1',
    ]),
  );
  expect(logged.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ change: expect.any(String), to: 'awaiting approval' }),
  );
});

test('a dropped socket makes the bot unready until it has connected again', async () => {
  const world = await startWorld();
  const { ask, slack, errors, first } = world;
  slack.disconnectSockets();
  await expect.poll(() => get(world, '/readyz')).toEqual([503, '{"database":"ok","slack":"unavailable"}']);
  await slack.waitFor(() => slack.connections > 0);
  expect(await ask(first, '/hid pool list')).toContain('gold-1');
  expect(errors.splice(0).filter((line) => !line.includes('WebSocket'))).toEqual([]);
});

test('the bot starts while HID is down, and works once it is back', async () => {
  const { ask, restart, pass, first, hid } = await startWorld({ linkedByCommand: true });
  await pass(31);
  const recover = hid.inject({ times: Infinity, fault: 'reset' });
  await restart();
  expect(await ask(first, '/hid pool list')).toContain('Your roles cannot be checked just now');
  recover();
  expect(await ask(first, '/hid pool list')).toContain('gold-1');
});

test('stopping waits for a write that is in flight, records its job, and signs out', async () => {
  const { stop, start, pass, card, channel, first, hid } = await startWorld({ linkedByCommand: true });
  const { hold, release } = releasableHold();
  hid.inject({
    method: 'POST',
    path: '/volumes/',
    fault: { hold },
  });
  await first.type(channel, '/hid volume rename ora_old kept --yes');
  await expect.poll(() => hid.writes()).toHaveLength(1);
  const stopping = stop();
  release();
  await stopping;
  expect(hid.requests.at(-1)).toMatchObject({ method: 'DELETE', path: '/v1/security/tokens' });

  await start();
  await pass();
  expect([card().text, hid.writes().length]).toEqual(['Succeeded: Rename ora_old to kept', 1]);
});

test('stopping acknowledges a submission that is in hand', async () => {
  const { form, bot, stop, pass, slack, first } = await startWorld({ linkedByCommand: true });
  const modal = await form(first, '/hid volume rename ora_old kept --form');
  await modal.submit();
  await pass(120);
  const { hold, release } = releasableHold();
  slack.inject({ method: 'users.info', fault: { hold } });
  const lookUps = () => slack.calls.filter(({ method }) => method === 'users.info').length;
  const before = lookUps();
  const submitting = modal.submit();
  await expect.poll(lookUps).toBeGreaterThan(before);

  const { url } = bot();
  const stopping = stop();
  await expect.poll(() => fetch(url).catch(() => 'closed')).toBe('closed');
  release();
  await Promise.all([submitting, stopping]);
  expect(slack.connections).toBe(0);
});

test('a socket that never opens ends the start, and is named', async () => {
  const { start, stop, clock, slack } = await startWorld();
  await stop();
  const opens = () => slack.calls.filter(({ method }) => method === 'apps.connections.open').length;
  const before = opens();
  slack.inject({ method: 'apps.connections.open', fault: { hold: new Promise(() => {}) } });
  const starting = start();
  await expect.poll(opens).toBeGreaterThan(before);
  clock.jump(60_000);
  await expect(starting).rejects.toThrow("Slack's WebSocket did not open");
});

describe('a revoked token is named', () => {
  test('the bot token', async () => {
    const { type, bot, slack, unlinked } = await startWorld({ linkedByCommand: true });
    slack.inject({ method: 'users.info', fault: { error: 'token_revoked' } });
    await type(unlinked, '/hid whoami');
    expect((await bot().lost).message).toBe('Slack refused SLACK_BOT_TOKEN (token_revoked): check it.');
  });

  test('the app token, at a reconnect', async () => {
    const { bot, slack, errors } = await startWorld();
    slack.inject({ method: 'apps.connections.open', fault: { error: 'invalid_auth' } });
    slack.refreshSockets();
    expect((await bot().lost).message).toBe('Slack refused SLACK_APP_TOKEN (invalid_auth): check it.');
    expect(errors.splice(0)).toEqual([expect.stringContaining('invalid_auth')]);
  });
});

test('with the disk full, a change is refused clearly and nothing runs', async () => {
  const world = await startWorld();
  const { request, click, ask, pass, errors, first, second, hid } = world;
  const card = await request(first, '/hid volume delete ora_old');
  const db = await databaseOf(world);
  await sql`create trigger full before update on gate begin select raise(fail, 'database or disk is full'); end`.execute(
    db,
  );

  expect(await ask(first, '/hid volume rename ora_tmp1 x --yes')).toContain("hidbot's database is unavailable or full");
  expect(textOf(await click(second, card, 'Approve'))).toContain("hidbot's database is unavailable or full");
  expect(await get(world, '/readyz')).toEqual([503, '{"database":"unavailable","slack":"ok"}']);
  await sql`drop trigger full`.execute(db);
  await pass();
  expect([hid.writes(), card.text, errors.splice(0).length]).toEqual([[], 'Awaiting approval: Delete ora_old', 2]);
});

test('in HTTP mode a bad or old signature, and an oversized body, are refused', async () => {
  const { bot, slack, first, channel } = await startWorld({ transport: 'http' });
  const now = Math.floor(Date.now() / 1000);
  const status = async (body: string, secret = slack.signingSecret, at = now) => {
    const signature = `v0=${createHmac('sha256', secret).update(`v0:${at}:${body}`).digest('hex')}`;
    const headers = {
      'content-type': 'application/x-www-form-urlencoded',
      'x-slack-request-timestamp': `${at}`,
      'x-slack-signature': signature,
    };
    return (await fetch(bot().requestUrl as string, { method: 'POST', headers, body })).status;
  };
  const command = `command=/hid&text=pool+list&user_id=${first.id}&channel_id=${channel.id}`;
  expect(await status('ssl_check=1')).toBe(200);
  expect(await status(command, 'another secret')).toBe(401);
  expect(await status(command, slack.signingSecret, now - 301)).toBe(401);
  expect(await status(`${command}&padding=${'x'.repeat(2 ** 20)}`)).toBe(413);
  expect(first.ephemerals).toEqual([]);
});

test('past 100 pending requests, one more is refused by that limit', async () => {
  const { ask, first, second } = await startWorld();
  for (let n = 0; n < 100; n++) await ask(first, `/hid freeze on --until 3d --at 2d --reason ${n} --yes`);
  expect(await ask(first, '/hid volume delete ora_old --yes')).toContain('the limit of 100 pending requests');
  expect(await ask(second, '/hid volume delete ora_old --yes')).toContain('Sent for approval');
});

test('old changes, alerts and messages are dropped, and the audit log is kept', async () => {
  const world = await startWorld();
  const { type, carryOut, pass, clock, first, hid } = world;
  await type(first, '/hid alert subscribe');
  await type(first, '/hid alert test');
  await type(first, '/hid volume delete ora_tmp1');
  await carryOut('/hid volume rename ora_old kept');
  hid.failPart('410395', 'fan');
  hid.failPart('410395', 'battery');
  await pass(40);
  hid.repairParts('410395', 'fan');
  await pass(40);
  const db = await databaseOf(world);
  const after = async (ms: number) => {
    clock.jump(ms);
    await pass(1);
    const { rows } =
      await sql`select (select count(*) from changes) as changes, (select count(*) from alerts) as alerts,
      (select count(*) from outbox where card_seq is null) as cards, (select count(*) from audit) as audit`.execute(db);
    return rows[0];
  };
  const { audit, ...young } = await after(HOUR);
  expect(young).toEqual({ changes: 2, alerts: 2, cards: 4 });
  expect(await after(8 * DAY)).toEqual({ changes: 1, alerts: 2, cards: 3, audit });
  expect(await after(400 * DAY)).toEqual({ changes: 0, alerts: 1, cards: 1, audit });
});
