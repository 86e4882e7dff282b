import { expect, test } from 'vitest';
import { createMetrics } from '../../src/runtime/metrics.ts';
import { MAX_COMMANDS_IN_PROGRESS, OverloadGuard } from '../../src/slack/overload-guard.ts';
import { releasableHold } from '../support/releasable-hold.ts';

function start() {
  const clock = { ms: 0, monotonic: () => clock.ms };
  const metrics = createMetrics();
  const overloadGuard = new OverloadGuard({ clock, metrics }, '/hid');
  const events: string[] = [];
  const noted = (name: string, admit: (work: () => Promise<void>) => Promise<void>) =>
    admit(async () => void events.push(name)).catch((error: Error) =>
      events.push(`${name}: ${error.message.slice(0, 14)}`),
    );
  return {
    clock,
    overloadGuard,
    events,
    type: (line: string) => noted(line, (work) => overloadGuard.command(line, work)),
    click: (action: Parameters<OverloadGuard['click']>[0], value = '') =>
      noted(action, (work) => overloadGuard.click(action, value, work)),
    refusals: async () => (await metrics.busyRefusals.get()).values.map(({ labels, value }) => [labels.reason, value]),
  };
}

test('a slow line takes nobody new, while approvals, stops and answers to alerts go ahead of it', async () => {
  const { clock, events, type, click, refusals } = start();
  const waiting = [type('pool list'), type('no such command')];
  clock.ms = 800;
  const stops = ['freeze on --until 1h', 'Volume LOCK ora_old', 'change cancel abc', 'access unlink @someone'];
  await Promise.all([
    ...stops.map(type),
    click('approve'),
    click('withdraw'),
    click('confirm'),
    click('run', 'alert acknowledge abc'),
  ]);
  await Promise.all([type('volume list'), click('refresh'), click('run', 'pool list'), ...waiting]);
  await type('server list');
  expect(events).toEqual([
    ...stops,
    ...['approve', 'withdraw', 'confirm', 'run'],
    ...['volume list', 'refresh', 'run'].map((name) => `${name}: hidbot is busy`),
    ...['pool list', 'no such command', 'server list'],
  ]);
  expect(await refusals()).toEqual([['slow', 3]]);
});

test('a command that has waited too long is refused rather than run late', async () => {
  const { clock, events, type } = start();
  const waiting = type('pool list');
  clock.ms = 2000;
  await waiting;
  expect(events).toEqual(['pool list: hidbot is busy']);
});

test('commands that wait for HID make the bot busy only once they reach their bound', async () => {
  const { clock, overloadGuard, events, type, refusals } = start();
  const { hold, release } = releasableHold();
  const held = Array.from({ length: MAX_COMMANDS_IN_PROGRESS - 1 }, () =>
    overloadGuard.command('pool list', () => hold),
  );
  await type('help');
  clock.ms = 60_000;
  await type('whoami');
  held.push(overloadGuard.command('pool list', () => hold));
  await type('status');
  await type('freeze on');
  release();
  await Promise.all(held);
  await type('status');
  expect(events).toEqual(['help', 'whoami', 'status: hidbot is busy', 'freeze on', 'status']);
  expect(await refusals()).toEqual([['full', 1]]);
});
