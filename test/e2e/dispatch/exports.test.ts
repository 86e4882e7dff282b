import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import { DAY, HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { GiB, TiB } from '../../../src/text/sizes.ts';
import { READS } from '../../support/examples/index.ts';
import { startWorld, textOf } from '../../support/world.ts';

async function start(dialect: '2015' | 'current' = '2015') {
  const settings = { HIDBOT_RATE_LIMIT: '1000', HIDBOT_ALERT_INTERVAL: '5m' };
  const world = await startWorld({ hid: { dialect }, linked: 'to every role', settings });
  const { ask, slack, first, hid } = world;
  const files = () => slack.messages(slack.dmWith(first)).flatMap((message) => message.files ?? []);
  return {
    ...world,
    async exported(line: string) {
      const before = files().length;
      const reply = await ask(first, `/hid ${line} --csv`);
      expect(files(), `${line}: ${reply}`).toHaveLength(before + 1);
      const { content } = files().at(-1);
      const rows: Record<string, string>[] = parse(content, { bom: true, columns: true });
      return { reply, content, rows, named: (name: string) => rows.find(({ Name }) => Name === name) };
    },
    async imported(content: string) {
      const modal = await world.form(first, '/hid volume import');
      modal.attach('File', { name: 'volumes.csv', content });
      await modal.submit();
      await world.clock.settle();
      return textOf(first.modal);
    },
    /** Gives a volume to more servers than the screen names. */
    share(label: string) {
      const names = Array.from({ length: 20 }, (_, n) => `node-${n + 1}`);
      const [model] = hid.estate.servers;
      for (const [n, name] of names.entries()) {
        const wwpns = [`2A000090FA${100_000 + n}`];
        hid.estate.servers.push({ ...structuredClone(model), id: 100 + n, name, address: `10.9.0.${n + 1}`, wwpns });
        hid.attach(label, name);
      }
      return names;
    },
  };
}

const SCREEN_TEXT = {
  'a size with its unit': /\d (B|[KMGTPE]iB)\b/,
  'a percentage with its sign': /\d%/,
  'a relative time': /\bago\b|\d (second|minute|hour|day|month|year)s?\b/,
  'a time without its zone': /\d{4}-\d\d-\d\d \d\d:\d\d/,
  'a thousands separator': /\d,\d{3}\b/,
  'a list that is cut short': /\d more\b|such as|…/,
  'two values in one': /\d \(|\d \+ \d/,
  'a word for no number': /Infinity|NaN|undefined/,
};

/** Sentences, which are the record itself. Nothing else is excused. */
const PROSE = [
  'alert list: Description',
  'alert show: Description',
  'alert subscriptions: Gets',
  'audit list: What',
  'change list: Change',
  'clock zones: Description',
  'job list: Title',
];

const TIMES = ['Asked', 'Started', 'Time', 'Ends', 'Deleted at'];

describe.for(['2015', 'current'] as const)('on %s', (dialect) => {
  test('every list exports data, and no text that was made for the screen', async () => {
    const { exported, share, ask, type, request, click, skip, pass, card, first, second, hid } = await start(dialect);
    for (let day = 1; day <= 8; day++) {
      hid.fillPool('gold-1', 55 + day);
      await skip(DAY);
      await pass(1);
    }
    await type(first, '/hid alert subscribe --system 410395');
    hid.failPart('410395', 'fan');
    await skip(5 * MINUTE);
    await pass();
    const [, alert] = /Alert (\w+)/.exec(textOf(card()));
    await type(first, '/hid alert silence 440712 --for 4h --reason Maintenance');
    share('ora_tmp1');
    const retirement = await request(first, '/hid volume retire ora_tmp1 ora_tmp2 --at 2h');
    await click(second, retirement, 'Approve');
    const [, change] = /Change (\w{7})/.exec(textOf(await request(first, '/hid volume delete ora_old ora_tmp3')));
    await skip(HOUR);

    const lines = [
      ...Object.keys(READS),
      `alert show ${alert}`,
      `change items ${change}`,
      'volume list --retired',
      'domain groups corp.example.com',
    ];
    for (const { name } of ALL_COMMANDS.filter(({ fields }) => fields.csv)) {
      const examples = lines.filter(
        (line) => `${line} `.startsWith(`${name} `) && line !== 'alert list --system 440712',
      );
      expect.soft(examples, name).not.toEqual([]);
      for (const line of examples) {
        if (dialect === 'current' && (await ask(first, `/hid ${line}`)).includes('does not offer it')) continue;
        const { rows } = await exported(line);
        expect.soft(rows, line).not.toEqual([]);
        for (const [heading, cell] of rows.flatMap((row) => Object.entries(row))) {
          const where = `${name}: ${heading}`;
          if (cell === '' || PROSE.includes(where)) continue;
          const found = Object.entries(SCREEN_TEXT).flatMap(([kind, pattern]) => (pattern.test(cell) ? kind : []));
          expect.soft(found, `${where} is "${cell}"`).toEqual([]);
          if (/\((GiB|%)\)$/.test(heading)) expect.soft(cell, where).toMatch(/^-?\d+(\.\d+)?$/);
          if (TIMES.includes(heading)) expect.soft(cell, where).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
        }
        for (const row of rows.filter(({ System }) => System))
          expect.soft(`${row.System} ${row['System name']}`, line).toMatch(/^(410395 prod-g400|440712 dr-g600)$/);
      }
    }
  });

  test('the volume list has exact sizes, the tier, and every server', async () => {
    const { exported, share, hid } = await start(dialect);
    hid.addVolume({ label: 'large', pool: 'silver-1', size: TiB + 2 ** 20, used: 172.5 * GiB });
    const servers = share('large');
    const { named, reply } = await exported('volume list');
    expect(named('large')).toMatchObject({
      'Size (GiB)': '1024.0009765625',
      'Used (GiB)': '172.5',
      Pool: 'silver-1',
      Tier: 'Silver',
      System: '410395',
      'System name': 'prod-g400',
      Servers: servers.join(', '),
      'All hosts listed': 'yes',
    });
    expect(named('ora_old')).toMatchObject({ Servers: '', 'All hosts listed': 'yes' });
    expect(reply).not.toContain('not complete');
  });

  test.for(['gold-1', 'tiered-1'])('the volumes of %s can be imported again, with a new row', async (pool) => {
    const { exported, imported, hid } = await start(dialect);
    hid.addVolume({ label: 'three_places', pool, size: 1.125 * GiB });
    hid.addVolume({ label: 'ten_places', pool, size: GiB + 2 ** 20 });
    const { content, rows } = await exported(`volume list --pool ${pool}`);
    const plan = await imported(`${content}fresh,,,10.5,,gold-1,410395,,db-3,,\r\n`);
    expect(plan).toContain(`Skipped, as already in HID: ${rows.length} rows`);
    expect(plan).not.toContain('Not as the sheet has it');
    expect(plan).toMatch(/fresh .*10\.5 GiB .*db-3/);
  });
});

test('a column of LDEV ids in a sheet that is no export is still asked about', async () => {
  const { imported } = await start();
  expect(await imported('Name,Size,Pool,LDEV\nfresh,10GiB,gold-1,00:10:00')).toContain('not clear what is in "LDEV"');
});

test('times, percentages and forecasts are the values that the screen rounds', async () => {
  const { exported, type, request, skip, first, hid, clock } = await start();
  hid.fillPool('gold-1', 79.6);
  const askedAt = new Date(clock.now());
  await type(first, '/hid alert silence 440712 --for 4h --reason Maintenance');
  await request(first, '/hid volume delete ora_old');
  await skip(HOUR);
  expect(Number((await exported('pool list')).named('gold-1')['Used (%)'])).toBeCloseTo(79.6, 1);
  const near = (text: string, time: number) => Math.abs(Date.parse(text) - time) < MINUTE;
  expect(near((await exported('alert silences')).rows[0].Ends, +askedAt + 4 * HOUR)).toBe(true);
  const [change] = (await exported('change list')).rows;
  expect(near(change.Asked, +askedAt)).toBe(true);
  expect((await exported(`change items ${change.Id}`)).named('ora_old')).toMatchObject({ 'Size (GiB)': '200' });
  expect((await exported('capacity report')).rows[0]).toMatchObject({
    Trend: 'history too short',
    'Days until full': '',
  });
});

test("a plan's sizes are exported as they are, and not as it rounded them", async () => {
  const { exported, request, first, hid } = await start();
  for (const size of [1100, 1029]) hid.addVolume({ label: `big${size}`, pool: 'silver-1', size: size * 2 ** 30 });
  await request(first, '/hid volume delete big1100 big1029');
  const [change] = (await exported('change list')).rows;
  const { named } = await exported(`change items ${change.Id}`);
  expect([named('big1100')['Size (GiB)'], named('big1029')['Size (GiB)']]).toEqual(['1100', '1029']);
});

test('a server that does not answer is named, and no row passes for unattached', async () => {
  const { exported, skip, hid } = await start();
  hid.inject({ path: '/servers/1/', times: Infinity, fault: { status: 500 } });
  await skip(MINUTE);
  const { named, reply } = await exported('volume list --system 410395');
  expect(reply).toMatch(/Servers column is not complete on prod-g400. HID did not say what is attached to db-1/);
  expect(named('ora_redo1')).toMatchObject({ Servers: 'db-2', 'All hosts listed': 'no' });
  expect(named('ora_old')).toMatchObject({ Servers: '', 'All hosts listed': 'no' });
});

test('a host that HID does not manage shows as one that is not listed', async () => {
  const { exported, ask, first } = await start('current');
  const unlisted = (await exported('volume list')).rows.filter((row) => row['All hosts listed'] === 'no');
  expect(unlisted).not.toEqual([]);
  for (const { System, Id } of unlisted)
    expect(await ask(first, `/hid volume show ${System}:${Id}`)).toContain('outside HID');
});

test('pools that cannot be read leave the tier empty, and the reply says so', async () => {
  const { exported, skip, hid } = await start();
  hid.inject({ path: '/storage-pools', times: Infinity, fault: { status: 500 } });
  await skip(HOUR);
  const { named, reply } = await exported('volume list --system 410395');
  expect([named('ora_old').Tier, reply]).toEqual(['', expect.stringContaining('Tier column is not complete')]);
});

test('only an export asks the servers, each at most once, and the next does not ask them again', async () => {
  const { exported, share, ask, skip, first, hid } = await start();
  const servers = share('ora_tmp1');
  await skip(MINUTE);
  const before = hid.requests.length;
  const asked = () =>
    hid.requests.slice(before).flatMap(({ path }) => (/\/servers\/\d+\/.*volumes/.test(path) ? path : []));
  await ask(first, '/hid volume list --system 410395');
  expect(asked()).toEqual([]);
  await exported('volume list --system 410395');
  const once = [...new Set(asked())];
  expect(once.length).toBeGreaterThanOrEqual(servers.length);
  await exported('volume list --system 410395');
  expect(asked()).toEqual(once);
});
