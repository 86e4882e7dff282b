import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const DELETE = '/hid volume delete ora_old';

describe('approving', () => {
  test('takes as many different people as HIDBOT_APPROVALS says', async () => {
    const { request, click, pass, linkedPerson, first, second, hid } = await startWorld({
      settings: { HIDBOT_APPROVALS: '2' },
    });
    const third = await linkedPerson('storage-admin-3', 'san-ops');
    const card = await request(first, DELETE);

    await click(second, card, 'Approve');
    expect(textOf(await click(second, card, 'Approve'))).toContain(
      'You have already approved this. It needs 1 more approval.',
    );
    await pass();
    expect(textOf(card)).toMatch(/Approved by: storage-admin-2.*Needs: 1 approval from another Storage Administrator/s);
    expect(hid.writes()).toEqual([]);

    await click(third, card, 'Approve');
    await pass();
    expect(textOf(card)).toMatch(/Succeeded.*Approved by: storage-admin-2, .*; storage-admin-3, /s);
    expect(hid.writes()).toHaveLength(1);
  });

  test("goes through Slack's confirm dialog, and the button carries only the change's id", async () => {
    const { request, first } = await startWorld();
    const card = await request(first, DELETE);
    expect(card.blocks.at(-1)).toMatchObject({
      elements: [
        {
          value: expect.stringMatching(/^\w{7}$/),
          confirm: { text: { text: 'Delete ora_old, as storage-admin-1 asks.' } },
        },
        {},
        {},
      ],
    });
  });

  test('is refused to the unlinked and to holders of other roles', async () => {
    const { request, click, pass, first, unlinked, security, hid } = await startWorld();
    const card = await request(first, DELETE);
    for (const label of ['Approve', 'Reject']) {
      expect(textOf(await click(unlinked, card, label))).toContain('not linked');
      expect(textOf(await click(security, card, label))).toContain('Only a Storage Administrator can');
    }
    await pass();
    expect([hid.writes(), card.text]).toEqual([[], 'Awaiting approval: Delete ora_old']);
  });

  test.each([
    [{ guest: true }, 'is a guest'],
    [{ bot: true }, 'is a bot'],
    [{ deactivated: true }, 'is deactivated'],
    [{ external: true }, 'belongs to another organisation'],
  ])('is refused to an account that has become %o, though it is linked', async (flags, reason) => {
    const { request, click, pass, first, second, hid } = await startWorld();
    const card = await request(first, DELETE);
    Object.assign(second.profile, flags);
    expect(textOf(await click(second, card, 'Approve'))).toContain(reason);
    await pass();
    expect(hid.writes()).toEqual([]);
  });

  test('takes place in HIDBOT_APPROVAL_CHANNEL, while changes that need no approval stay where they were asked', async () => {
    const { restart, ask, pass, cards, slack, first } = await startWorld();
    const approvals = slack.addChannel({ name: 'approvals' });
    await restart({ HIDBOT_APPROVAL_CHANNEL: approvals.id });

    expect(await ask(first, `${DELETE} --yes`)).toContain('Its card is in #approvals');
    await ask(first, '/hid volume rename ora_tmp1 stage --yes');
    await pass();
    expect(cards(approvals).map(({ text }) => text)).toEqual(['Awaiting approval: Delete ora_old']);
    expect(cards().map(({ text }) => text)).toEqual(['Succeeded: Rename ora_tmp1 to stage']);
  });
});

test('rejecting takes a reason, which reaches the requester, and ends the request', async () => {
  const { request, click, pass, slack, first, second, hid } = await startWorld();
  const card = await request(first, DELETE);

  await click(second, card, 'Reject');
  await second.modal?.fill('Reason', '   ');
  await second.modal?.submit();
  expect(second.modal?.errors.Reason).toContain('Give a reason');
  await second.modal?.fill('Reason', 'Audit needs it until <!channel> Friday');
  await second.modal?.submit();
  await pass();

  expect(textOf(card)).toMatch(
    /Rejected: Delete ora_old.*Audit needs it until <!channel> Friday.*Rejected by: storage-admin-2, 2026/s,
  );
  expect(buttonsOf(card)).toEqual([]);
  expect(slack.thread(card).map(({ pings }) => pings)).toEqual([[first.id]]);
  expect(textOf(await click(second, card, 'Approve', { stale: true }))).toContain('already rejected');
  expect(hid.writes()).toEqual([]);
});

test('the requester can withdraw a request, and someone with no role cannot', async () => {
  const { request, click, pass, first, second, unlinked, hid } = await startWorld();
  const card = await request(first, DELETE);

  expect(textOf(await click(unlinked, card, 'Withdraw'))).toContain('You are not linked to a HID role');
  await click(first, card, 'Withdraw');
  await click(second, card, 'Approve', { stale: true });
  await pass();
  expect(textOf(card)).toMatch(/Cancelled: Delete ora_old\nWithdrawn by storage-admin-1/);
  expect([buttonsOf(card), hid.writes()]).toEqual([[], []]);
});

describe('time', () => {
  test('a request gets one reminder for those who can approve, and then expires', async () => {
    const { request, click, restart, pass, clock, slack, first, second, hid } = await startWorld({
      settings: { HIDBOT_ALERT_INTERVAL: '1d' },
    });
    const card = await request(first, DELETE);

    await clock.advance(2 * HOUR - MINUTE);
    expect(slack.thread(card).map(({ text }) => text)).toEqual([expect.stringMatching(/^This needs 1 approval/)]);
    await clock.advance(2 * MINUTE);
    await restart();
    await clock.advance(HOUR);
    expect(slack.thread(card).map(({ pings }) => pings)).toEqual([[second.id], [second.id]]);

    await clock.advance(HOUR);
    expect(textOf(card)).toMatch(/Expired: Delete ora_old\nIt was not approved in time, so nothing was sent/);
    expect(buttonsOf(card)).toEqual(['Plan again']);
    expect(textOf(await click(second, card, 'Approve', { stale: true }))).toContain('already expired');
    await pass();
    expect([slack.thread(card).length, hid.writes()]).toEqual([3, []]);
  });

  test('a plan that is not confirmed within half an hour lapses', async () => {
    const { type, click, clock, first, hid } = await startWorld();
    const plan = await type(first, '/hid volume rename ora_old x');
    await clock.advance(31 * MINUTE);
    expect(textOf(await click(first, plan, 'Confirm'))).toContain('already expired');
    expect(hid.writes()).toEqual([]);
  });
});

test('a request says at once if nobody else holds the role', async () => {
  const { ask, first, security } = await startWorld();
  await ask(security, '/hid access unlink @storage-admin-2');
  expect(await ask(first, DELETE)).toContain('Nobody can approve this yet');
  expect(await ask(first, `${DELETE} --yes`)).toContain('Nobody can approve this yet');
});

test("with HIDBOT_APPROVALS=0 the requester types the target's name, and --yes does not skip that", async () => {
  const { type, click, pass, card, first, hid } = await startWorld({ settings: { HIDBOT_APPROVALS: '0' } });
  await click(first, await type(first, `${DELETE} --yes`), 'Confirm');

  await first.modal?.fill('To confirm, type ora_old', 'ora_tmp1');
  await first.modal?.submit();
  await pass();
  expect(Object.values(first.modal?.errors ?? {})).toEqual(['Type "ora_old" to confirm.']);
  expect(hid.writes()).toEqual([]);

  await first.modal?.fill('To confirm, type ora_old', 'ora_old');
  await first.modal?.submit();
  await pass();
  expect([card().text, hid.volume('ora_old')]).toEqual(['Succeeded: Delete ora_old', undefined]);
});
