import { expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import { READS } from '../../support/examples/index.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const start = () => startWorld({ linked: 'to every role', settings: { HIDBOT_RATE_LIMIT: '1000' } });

test('a row of any list that offers it is opened without typing its name', async () => {
  const { type, carryOut, clock, pass, first, hid } = await start();
  hid.failPart('410395', 'fan');
  await carryOut('/hid volume rename ora_old keep');
  await pass(30);
  const opened: string[] = [];
  for (const line of Object.keys(READS)) {
    const list = await type(first, `/hid ${line}`);
    const menu = list.blocks
      .flatMap((block) => (block.type === 'actions' ? block.elements : []))
      .find(({ type }) => type === 'static_select');
    if (!menu) continue;
    await first.select(list, menu.options[0].text.text);
    await clock.settle();
    expect
      .soft([first.ephemerals.at(-1) === list, textOf(first.ephemerals.at(-1))], line)
      .toEqual([false, expect.not.stringMatching(/^⚠️/)]);
    opened.push(line.split(' ')[0]);
  }
  const withShow = ALL_COMMANDS.filter(
    ({ name }) => name.endsWith(' list') && ALL_COMMANDS.some((other) => other.name === name.replace('list', 'show')),
  );
  expect(opened).toEqual(expect.arrayContaining(withShow.map(({ name }) => name.split(' ')[0])));
});

test('a list leads with what matters, and its file keeps the order and the serials that it had', async () => {
  const { ask, slack, first } = await start();
  expect(await ask(first, '/hid volume list')).toMatch(/Name +Size +Used +Pool +Id/);
  await ask(first, '/hid volume list --csv');
  expect(slack.messages(slack.dmWith(first)).at(-1).files[0].content).toMatch(
    /Name,Id,LDEV,Size \(GiB\),Used \(GiB\),Pool,System,System name,Servers,All hosts listed,Tier\r\n.*,410395/,
  );
});

test('the menu reaches file storage and find', async () => {
  const { type, click, clock, first } = await start();
  const menu = await type(first, '/hid');
  expect(textOf(await click(first, await click(first, menu, 'File storage'), 'Export list'))).toContain('builds');
  await click(first, menu, 'Find');
  await first.modal.fill('Text', 'ora_old');
  await first.modal.submit();
  await clock.settle();
  expect([textOf(first.modal), buttonsOf(first.modal)]).toEqual([
    expect.stringContaining('gold-1'),
    expect.arrayContaining(['Show the volume']),
  ]);
});

test('a pool and a tier are one choice, which must be made', async () => {
  const { form, first } = await start();
  const modal = await form(first, '/hid volume create logs --size 1G --tier gold --form');
  expect([modal.title, modal.inputs.includes('Tier'), textOf(modal)]).toEqual([
    'Create volumes',
    false,
    expect.stringContaining('Pool or tier: [ Any Gold pool ▾ ]'),
  ]);
  expect(await modal.search('Pool or tier', 'plat')).toEqual([
    expect.stringMatching(/^platinum-1/),
    'Any Platinum pool',
  ]);
  await modal.choose('Pool or tier', 'Any Platinum pool');
  await modal.submit();
  expect(textOf(first.modal)).toContain('Pool: platinum-1');
});

test('a form with nothing to fill in says what it does', async () => {
  const { form, first } = await start();
  expect(textOf(await form(first, '/hid alert test --form'))).toMatch(
    /^Post a test alert\nPost a sample alert in this channel/,
  );
});

test("help lists a flag's choices, and the other words for a command", async () => {
  const { ask, first } = await start();
  expect(await ask(first, '/hid map lun --help')).toMatch(
    /One of LINUX, VMWARE.*For volume, also: lun, ldev.*For attach, also: map/s,
  );
});
