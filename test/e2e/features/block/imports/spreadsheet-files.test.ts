import { expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../../../../src/dispatch/catalogue.ts';
import { GiB } from '../../../../../src/text/sizes.ts';
import { startWorld, textOf, type World } from '../../../../support/world.ts';

const start = () =>
  startWorld({
    linkedByCommand: true,
    hid: { stepMs: 1 },
    linked: 'to every role',
    settings: { HIDBOT_ALERT_INTERVAL: '1d' },
  });

const filesOf = ({ slack, first }: World) => slack.messages(slack.dmWith(first)).flatMap(({ files }) => files ?? []);

async function submitFile(world: World, resource: string, content: string | Buffer, name = 'request.csv') {
  const modal = await world.form(world.first, `/hid ${resource} import`);
  modal.attach('File', { name, content });
  await modal.submit();
  await world.clock.settle();
  return modal;
}

/** Confirms the plan on the screen, and gives the thread once the change has ended. */
async function confirm({ first, pass, card, threadOf }: World, replyingFor = 3) {
  await first.modal?.submit();
  await pass(2);
  for (let waited = 0; waited < 100 && /^(Starting|Running)/.test(card().text); waited++) await pass(1);
  await pass(replyingFor);
  return threadOf(card()).join('\n');
}

const SERVERS = 'Name,IP address,OS,WWPNs\n';
const server = (n: number) =>
  `new-${n},10.9.${n >> 8}.${n % 256},linux,2A000090FA${100_000 + n} 2B000090FA${100_000 + n}`;
const lines = (length: number, line: (n: number) => string) => Array.from({ length }, (_, n) => line(n + 1)).join('\n');

test('--csv sends every page of a list by DM, or says that uploads are forbidden', async () => {
  const world = await start();
  const { ask, hid, slack, first } = world;
  const lists = ALL_COMMANDS.filter(({ name, fields }) => name.endsWith(' list') || fields.page);
  expect(lists.filter(({ fields }) => !fields.csv)).toEqual([]);

  hid.addVolume({ label: '=1+1', pool: 'gold-1', size: GiB });
  expect(await ask(first, '/hid volume list --csv')).toContain(`with ${hid.estate.volumes.length} rows, is in your DM`);
  const [file] = filesOf(world);
  expect(file?.name).toBe('volume-list-2026-03-02.csv');
  expect(file?.content.trim().split('\r\n')).toHaveLength(hid.estate.volumes.length + 1);
  expect(file?.content).toContain("\r\n'=1+1,");
  expect(await ask(first, '/hid audit list --csv')).toContain('with 6 rows');

  slack.inject({ method: 'files.getUploadURLExternal', fault: { error: 'file_uploads_disabled' } });
  expect(await ask(first, '/hid pool list --csv')).toContain('does not allow hidbot to upload files');
  expect(filesOf(world)).toHaveLength(2);
});

test.each(['server', 'volume'])('the form of %s import offers a template that imports as it is', async (resource) => {
  const world = await start();
  await (await world.form(world.first, `/hid ${resource} import`)).click('Get a template');
  await world.clock.settle();
  const modal = await submitFile(world, resource, filesOf(world)[0]?.content ?? '');
  expect(textOf(modal)).toContain(`Plan: Import 1 ${resource}`);
});

test('errors name their row and column, nothing runs, and the form keeps its file or text', async () => {
  const world = await start();
  const wrong = [
    'a,192.0.2.300,linux,"1,00E+15"',
    server(1),
    server(1),
    'b,192.0.2.9,beos,',
    'c,192.0.2.8,beos,1.00E+15',
  ];
  const modal = await submitFile(world, 'server', `Request\n${SERVERS}${wrong.join('\n')}`);
  for (const said of [
    '4 of 5 rows must be corrected',
    'Row 3, WWPNs: Excel has turned a WWPN into the number "1,00E+15"',
    'Row 3, IP address: "192.0.2.300" is not',
    'Row 5, Name: new-1 is also in row 4',
    'Rows 6 and 7, OS: "beos" is not',
    'Row 6, WWPNs: This is needed',
    'request.csv is still held',
  ])
    expect(textOf(modal)).toContain(said);

  modal.attach('File', { name: 'request.xlsx', content: Buffer.from('504b0304', 'hex') });
  await modal.fill('Pasted rows', 'some\trows');
  await modal.submit();
  expect(textOf(modal)).toMatch(/request.xlsx cannot be used.*save it again.*has not been kept.*some\trows/s);
  expect(textOf(modal)).not.toContain('still held');
  expect(world.hid.writes()).toEqual([]);
});

test('pasted rows make one plan, skip what exists, and are each reported', async () => {
  const world = await start();
  const { hid } = world;
  const modal = await world.form(world.first, '/hid volume import --system 410395');
  const rows = [
    'Size (GB)\tName\tTier\tPool\tServers',
    '2,5\tsheet_a\tGold\t\tdb-1, db-2',
    '10\tora_old\t\tgold-1',
    '1 200\tsheet_b\t\tsilver-1',
  ];
  await modal.fill('Pasted rows', rows.join('\n'));
  await modal.submit();
  expect(textOf(modal)).toMatch(/Plan: Import 2 volumes.*already in HID: 1 row.*ora_old\s+200 GiB/s);

  expect(await confirm(world)).toMatch(
    /sheet_a.*created, LUN \d+ on db-1, LUN \d+ on db-2.*\n.*ora_old.*skipped.*\n.*sheet_b.*created/,
  );
  expect(['sheet_a', 'ora_old', 'sheet_b'].map((label) => (hid.volume(label)?.size ?? 0) / GiB)).toEqual([
    2.5, 200, 1200,
  ]);
});

test('rows that each fit a pool, but not together, are refused', async () => {
  const world = await start();
  const modal = await submitFile(world, 'volume', `Name,Size,Pool\n${lines(40, (n) => `big_${n},5TB,gold-1`)}`);
  expect(textOf(modal)).toMatch(/\nRows \d+, .* more, Size: gold-1 has .* left under its subscription limit/);
  expect(textOf(modal)).not.toContain('Rows 2,');
});

test('Edit keeps the file, and a row that appears in HID meanwhile makes the plan stale', async () => {
  const world = await start();
  const modal = await submitFile(world, 'volume', 'Name,Size,Pool\nsheet_a,1GB,gold-1\nsheet_b,1GB,gold-1');
  await modal.click('Edit');
  await world.clock.settle();
  expect(textOf(modal)).toContain('request.csv is still held');
  await modal.submit();
  expect(textOf(modal)).toContain('Plan: Import 2 volumes');

  world.hid.addVolume({ label: 'sheet_b', pool: 'gold-1', size: GiB });
  expect(await confirm(world)).toContain('HID has already was none, and is now sheet_b');
  expect(world.hid.writes()).toEqual([]);
});

test('when HID refuses the call, each row is still reported', async () => {
  const world = await start();
  await submitFile(world, 'server', SERVERS + lines(2, server));
  world.hid.inject({ method: 'POST', path: '/servers', fault: { status: 400 } });
  expect(await confirm(world)).toMatch(/new-1.*failed.*\n.*new-2.*failed/);
});

test.each([
  { resource: 'server', content: SERVERS + lines(1000, server), result: /new-\d+.*added/g },
  {
    resource: 'volume',
    content: `Name,Size,Pool,Attach to\n${lines(1000, (n) => `bulk_${n},1GB,silver-1,db-${(n % 2) + 1}`)}`,
    result: /bulk_\d+.*created, LUN/g,
  },
])('1,000 $resource rows take ten calls, and the thread has them all', async ({ resource, content, result }) => {
  const world = await start();
  const modal = await submitFile(world, resource, content);
  expect(textOf(modal)).toContain('Not shown: 975 more rows, from row 27 on');
  const thread = await confirm(world, 40);
  expect(world.card().text).toBe(`Succeeded: Import 1,000 ${resource}s`);
  expect(world.hid.writes()).toHaveLength(10);
  expect(thread.match(result)).toHaveLength(1000);
});

test('an imported volume has a creator, and a row that asks for more than it has is not called the same', async () => {
  const world = await start();
  await submitFile(world, 'volume', 'Name,Size,Pool,Attach to\nlogs,10GB,gold-1,db-1');
  await confirm(world);
  expect(await world.ask(world.first, '/hid volume show logs')).toContain('Created by: storage-admin-1');

  const again = 'Name,Size,Pool,Attach to\nlogs,10GB,gold-1,"db-1,db-2"\nmore,10GB,gold-1,';
  expect(textOf(await submitFile(world, 'volume', again))).toMatch(/logs .*not attached to db-2\n/);
});

test("the servers' file holds their WWPNs, and so can be imported", async () => {
  const world = await start();
  await world.ask(world.first, '/hid server list --match db-1 --csv');
  const [{ content }] = filesOf(world);
  expect(content).toMatch(/\ndb-1,.*,([\dA-F]{2}:){7}[\dA-F]{2} ([\dA-F]{2}:){7}[\dA-F]{2},/);
  const plan = await submitFile(world, 'server', `${content}new-1,,linux,192.0.2.99,2A000090FA100001,`);
  expect(textOf(plan)).toMatch(/db-1 .*the same/);
});
