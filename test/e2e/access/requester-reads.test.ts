import { expect, test } from 'vitest';
import { resourceWordOfCommand } from '../../../src/command-kit/declaration.ts';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import type { Message } from '../../../src/sandbox/slack/stand-in.ts';
import { READS } from '../../support/examples/index.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

/** Written out, and not read from the declarations, so that opening a read to requesters by mistake fails a test. */
const OPEN_RESOURCES = [
  ...['volume', 'pool', 'system', 'tier', 'parity-group', 'disk', 'port', 'server', 'find', 'capacity'],
  ...['cluster', 'evs', 'drive', 'file-pool', 'filesystem', 'share', 'export', 'change', 'whoami', 'status'],
];
const OPEN_ALERT_READS = ['alert list', 'alert show', 'alert summary'];

const NEEDS_ROLE = /^⚠️ Only a Storage Administrator, .* can /;
const idOn = (card: Message) => /Change (\w{7})/.exec(textOf(card))?.[1];

async function start() {
  const world = await startWorld({ settings: { HIDBOT_RATE_LIMIT: '1000' } });
  return { ...world, engineer: await world.linkedPerson('engineer', '--requester') };
}

test('of all the reads, a requester is given those of storage, and they name no other person or account', async () => {
  const { ask, request, carryOut, engineer, first, hid } = await start();
  await carryOut('/hid volume expand erp_data1 --size +1G');
  await request(first, '/hid volume lock erp_data1');
  await request(first, '/hid volume expand erp_data1 --size +1G --at "tomorrow 02:00"');

  for (const command of ALL_COMMANDS.filter(({ kind }) => kind === 'read')) {
    const { name } = command;
    const isOpen = OPEN_RESOURCES.includes(resourceWordOfCommand(command)) || OPEN_ALERT_READS.includes(name);
    const examples = Object.keys(READS).filter((line) => `${line} `.startsWith(`${name} `));
    if (name === 'volume show') examples.push('volume show erp_data1');
    for (const line of examples.length > 0 ? examples : [`${name} 1234567`]) {
      const answer = await ask(engineer, `/hid ${line}`);
      expect(NEEDS_ROLE.test(answer), line).toBe(!isOpen);
      expect(answer, line).not.toMatch(new RegExp(`storage-admin|san-ops|${hid.account.username}`));
      if (!isOpen && 'csv' in command.fields) expect(await ask(engineer, `/hid ${line} --csv`)).toMatch(NEEDS_ROLE);
    }
  }
});

test('the Monitoring role reads everything', async () => {
  const { ask, request, linkedPerson, first, hid } = await startWorld({
    hid: { dialect: 'current' },
    settings: { HIDBOT_RATE_LIMIT: '1000' },
  });
  hid.addMapping('noc', 'MonitoringRole');
  const watcher = await linkedPerson('watcher', 'noc');
  expect(await ask(watcher, '/hid whoami')).toMatch(/^You are a Monitoring/);
  for (const { name, kind } of ALL_COMMANDS)
    if (kind === 'read' && name !== 'find') expect(await ask(watcher, `/hid ${name}`), name).not.toMatch(NEEDS_ROLE);
  const card = await request(first, '/hid volume delete ora_old');
  expect(await ask(watcher, `/hid change show ${idOn(card)}`)).toContain('Delete ora_old');
  expect(await ask(watcher, '/hid status')).toContain(hid.account.username);
});

test("a requester sees their own changes, and of another person's only that one is pending", async () => {
  const { ask, type, request, engineer, first } = await start();
  const theirs = idOn(await request(first, '/hid volume delete ora_old --reason CHG77'));
  const pending = `Another person's change (awaiting approval; change ${theirs})`;
  expect(await ask(engineer, '/hid volume expand ora_old --size +1G --dry-run')).toContain(pending);
  const mine = idOn(await request(engineer, '/hid volume expand ora_old --size +1G'));

  const volume = await ask(engineer, '/hid volume show ora_old');
  expect(volume).toContain(pending);
  expect(volume).toContain(`change ${mine} by engineer`);
  expect(await ask(first, '/hid volume show ora_old')).toContain(`change ${theirs} by storage-admin-1`);

  const list = await ask(engineer, '/hid change list');
  expect(list).toMatch(/^Changes of yours.*Expand ora_old.*1 change/s);
  expect(list).not.toContain(theirs);
  expect(await ask(engineer, '/hid change list --match CHG77')).toMatch(/^No changes/);
  for (const verb of ['show', 'items', 'cancel'])
    expect(await ask(engineer, `/hid change ${verb} ${theirs}`)).toMatch(/^⚠️ Only a .* another person's change\./);

  const shown = await type(engineer, `/hid change show ${mine}`);
  expect(textOf(shown)).not.toMatch(/Delete ora_old|CHG77/);
  expect(buttonsOf(shown)).toContain('Withdraw');
  expect(buttonsOf(shown)).not.toContain('Audit trail');
  expect(await ask(engineer, `/hid change cancel ${mine}`)).toMatch(/^Stopped/);
});

test('the recycle bin does not tell a requester who retired a volume', async () => {
  const { ask, request, click, pass, engineer, first, second } = await start();
  await click(second, await request(first, '/hid volume retire ora_old'), 'Approve');
  await pass();
  expect(await ask(first, '/hid volume list --retired')).toMatch(/ora_old.*storage-admin-1/s);
  expect(await ask(engineer, '/hid volume list --retired')).toMatch(/ora_old(?!.*storage-admin)/s);
});

test('the buttons of an earlier answer are refused once the person is only a requester', async () => {
  const { ask, type, click, security, first } = await start();
  const users = await type(first, '/hid user list');
  await ask(security, '/hid access link @storage-admin-1 --requester');
  await ask(security, '/hid access unlink @storage-admin-1 san-ops');
  for (const label of ['Share', 'Refresh']) expect(textOf(await click(first, users, label))).toMatch(NEEDS_ROLE);
});

test('help offers a requester no closed read, and a mistyped one looks nothing up', async () => {
  const { ask, engineer, hid } = await start();
  expect(await ask(engineer, '/hid help')).not.toMatch(/audit|domain|mapping|user|snmp|job|license|fabric/);
  expect(await ask(engineer, '/hid audit list --help')).toContain('Who: Anyone with a role in HID');

  const [real, invented] = ['sysadmin', 'sysadmix'].map((name) => `/hid uesr show ${name}`);
  expect((await ask(engineer, real)).replaceAll('sysadmin', 'sysadmix')).toBe(await ask(engineer, invented));
  expect(hid.requests.filter(({ path }) => path.includes('/users'))).toEqual([]);
});
