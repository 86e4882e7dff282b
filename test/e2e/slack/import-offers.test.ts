import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GiB } from '../../../src/text/sizes.ts';
import { startWorld, textOf } from '../../support/world.ts';

const CELLS = [
  ['Name', 'Size', 'Pool', 'Notes'],
  ['pay_data', '500 GB', 'gold-1', 'R&D, "east"'],
  ['pay_log', '50 GB', 'gold-1', ''],
];
const WITH_TABS = CELLS.map((row) => row.join('\t')).join('\n');
const WORKBOOK = {
  name: 'request.xlsx',
  content: readFileSync(new URL('../../inputs/volumes-chart-tab.xlsx', import.meta.url)),
};

async function start(options = {}) {
  const world = await startWorld({ hid: { stepMs: 1 }, linked: 'to every role', ...options });
  const { slack, clock, first } = world;
  async function send(text: string, enclosed = {}, person = first) {
    const dm = slack.dmWith(person);
    const sent = await person.say(dm, text, enclosed);
    await clock.settle();
    return { sent, answer: slack.messages(dm).at(-1) };
  }
  async function press(answer, label: string) {
    await first.click(answer, label);
    await clock.settle();
  }
  async function submit() {
    await first.modal.submit();
    await clock.settle();
    return textOf(first.modal);
  }
  return { ...world, send, press, submit };
}

test.each([
  ['a workbook', '', { file: WORKBOOK }],
  ['pasted cells', '', { cells: CELLS }],
  ['cells as plain text', WITH_TABS, {}],
  ['cells in a code block', `\`\`\`${WITH_TABS}\`\`\``, {}],
])('%s alone in a DM can be imported from the answer', async (_, text, enclosed) => {
  const { send, press, submit, pass, first, hid } = await start();
  const { answer } = await send(text, enclosed);
  expect(textOf(answer)).toMatch(/^Import (request.xlsx|these cells)\?.*\[ Import volumes \] \[ Import servers \]/s);
  await press(answer, 'Import volumes');
  expect(await submit()).toContain('Plan: Import 2 volumes');
  expect(hid.writes()).toEqual([]);
  await first.modal.submit();
  await pass();
  expect(['pay_data', 'pay_log'].map((name) => hid.volume(name).size / GiB)).toEqual([500, 50]);
});

test('a file that raises questions is asked about in the form', async () => {
  const { send, press, submit, first } = await start();
  const file = { name: 'hosts.CSV', content: 'Host,IP,WWPN\nn1,192.0.2.81,10000090fa0c0001' };
  await press((await send('', { file })).answer, 'Import servers');
  expect(await submit()).toContain('no OS column');
  await first.modal.choose('OS for all rows', 'AIX');
  expect(await submit()).toContain('Plan: Import 1 server');
});

test('the sheet is not kept, so a message that was deleted cannot be imported', async () => {
  const { send, press, slack, first } = await start();
  const { sent, answer } = await send('', { cells: CELLS });
  await first.delete(sent);
  await press(answer, 'Import volumes');
  expect(first.modal).toBeUndefined();
  expect(textOf(slack.messages(slack.dmWith(first)).at(-1))).toContain('no longer has a file or cells');
});

test('a picture gets the menu, a command beside a file runs, and too many cells are to be sent as a file', async () => {
  const { send } = await start();
  const answerTo = async (text: string, enclosed: object) => textOf((await send(text, enclosed)).answer);
  expect(await answerTo('', { file: { name: 'screen.png', content: 'x' } })).toContain('What would you like to do?');
  expect(await answerTo('pool list', { file: WORKBOOK })).toContain('gold-1');
  expect(await answerTo(`volume import --rows "${WITH_TABS.replaceAll('"', '')}"`, {})).not.toContain('these cells');
  expect(await answerTo('', { cells: Array(100).fill(CELLS[1]) })).toContain('Send them as a file');
});

test('cells that hold a token are refused, with the advice to delete them', async () => {
  const { send } = await start();
  const { answer } = await send('', { cells: [...CELLS, ['a', '1G', 'gold-1', 'xoxb-1234567890-1234567890-planted']] });
  expect(textOf(answer)).toMatch(/looks like a password or a token.*Delete your message/s);
});

test('only the imports that a person may run are offered', async () => {
  const { send, first, unlinked } = await start({ linked: true });
  expect(textOf((await send('', { cells: CELLS }, first)).answer)).toMatch(/\n\[ Import volumes \]$/);
  expect(textOf((await send('', { cells: CELLS }, unlinked)).answer)).toMatch(/^⚠️ You are not linked/);
});

test('in plain text, a cell of two lines is one cell', async () => {
  const { send, press, submit, pass, first, hid } = await start();
  const text = 'Name\tWWPN\tIP\tOS\nn1\t"10000090fa0c0001\n10000090fa0c0002"\t192.0.2.81\tLinux';
  await press((await send(text)).answer, 'Import servers');
  expect(await submit()).toContain('Plan: Import 1 server');
  await first.modal.submit();
  await pass();
  expect(hid.estate.servers.find(({ name }) => name === 'n1').wwpns).toEqual(['10000090FA0C0001', '10000090FA0C0002']);
});
