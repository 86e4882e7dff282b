import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { GiB, TiB } from '../../../../../src/text/sizes.ts';
import { attachmentsOf } from '../../../../support/attachments.ts';
import { startWorld, textOf } from '../../../../support/world.ts';

const input = (name: string) => readFileSync(new URL(`../../../../inputs/${name}`, import.meta.url));

async function start(dialect: '2015' | 'current' = '2015') {
  const world = await startWorld({
    hid: { dialect, stepMs: 1 },
    linked: 'to every role',
    settings: { HIDBOT_ALERT_INTERVAL: '1d', HIDBOT_RATE_LIMIT: '1000' },
  });
  const { first, clock, hid } = world;
  async function submit() {
    await first.modal.submit();
    await clock.settle();
    return textOf(first.modal);
  }
  return {
    ...world,
    submit,
    async upload(resource: string, content: string | Buffer) {
      await first.modal?.close();
      (await world.form(first, `/hid ${resource} import`)).attach('File', { name: 'request', content });
      return submit();
    },
    async confirm() {
      await first.modal.submit();
      await world.pass();
      await world.untilSettled(world.card());
      expect(textOf(world.card())).toMatch(/^✅ Succeeded/);
    },
    server(name: string) {
      const { osType, wwpns } = hid.estate.servers.find((server) => server.name === name);
      return [osType, ...wwpns].join(' ');
    },
    lunsOn: (server: string, prefix: string) =>
      Object.entries(attachmentsOf(hid, server))
        .map(([volume, { lun }]) => `${volume.split(' ')[1]} ${lun}`)
        .filter((line) => line.startsWith(prefix))
        .sort(),
  };
}

describe.each(['2015', 'current'] as const)('on %s', (dialect) => {
  test('a row for each port, merged cells and a column for each fabric all give one server each', async () => {
    const { upload, confirm, server } = await start(dialect);
    expect(await upload('server', input('servers-row-per-port.csv'))).toMatch(
      /Import 2 servers.*domain corp.example.com was left out.*are node names, not paths, and were left out/s,
    );
    await confirm();
    for (const name of ['servers-merged-cells.csv', 'servers-column-per-fabric.csv']) {
      await upload('server', input(name));
      await confirm();
    }
    expect(['esx-5', 'esx-6', 'app-7', 'sql-7', 'aix-7'].map(server)).toEqual([
      'VMWARE_EX 10000090FA0B0501 10000090FA0B0502',
      'VMWARE_EX 10000090FA0B0601 10000090FA0B0602',
      'LINUX 10000090FA0B1701 10000090FA0B1702',
      'WIN_EX 21000024FF0B2701 21000024FF0B2702',
      'AIX C050760B5FE50160 C050760B5FE50162',
    ]);
  });

  test('quantities, LUNs and a column of units are carried out, and a total is left out', async () => {
    const { upload, confirm, lunsOn, ask, first, hid } = await start(dialect);
    await upload('volume', input('volumes-unit-column.csv'));
    await confirm();
    expect(await ask(first, '/hid volume show ora_arch9')).toMatch(/2 TiB.*silver-1.*Attached to: db-1 and db-2/s);
    expect(hid.volume('ora_arch9').size).toBe(2 * TiB);

    expect(await upload('volume', input('volumes-request.csv'))).toMatch(
      /Import 6 volumes.*Row 4: left out, as a total/s,
    );
    await confirm();
    expect(lunsOn('db-3', 'pay_').join()).toBe(
      'pay_data1 10,pay_data2 11,pay_data3 12,pay_data4 13,pay_log1 20,pay_log2 21',
    );
    expect(['pay_data4', 'pay_log2'].map((name) => hid.volume(name).size)).toEqual([500 * GiB, 50 * GiB]);
    // Its LUNs are now taken, which keeps the same sheet from making six more.
    expect(await upload('volume', input('volumes-request.csv'))).toMatch(/must be corrected.*LUN 10/s);
  });
});

test('a sheet with no OS asks for one for all rows', async () => {
  const { upload, submit, confirm, server, first } = await start();
  expect(await upload('server', input('servers-no-os.csv'))).toMatch(/Nothing is planned yet.*no OS column/s);
  await first.modal.choose('OS for all rows', 'VMWARE_EX');
  expect(await submit()).toMatch(/Import 2 servers.*OS is "VMWARE_EX" for all rows/s);
  await confirm();
  expect(['esx-7', 'esx-8'].map(server)).toEqual(['VMWARE_EX 10000090FA0B0701', 'VMWARE_EX 10000090FA0B0801']);
});

test.each([
  ['The same as the cell above', ['pay_data 0', 'pay_log 1']],
  ['Empty', ['pay_data 0']],
])('a blank that could be a merged cell is asked about: %s', async (answer, attached) => {
  const { upload, submit, confirm, lunsOn, first, hid } = await start();
  expect(await upload('volume', input('volumes-merged-server.csv'))).toContain(
    'could be a merged cell or an empty one',
  );
  await first.modal.choose('Row 3: what does a blank under "Server" mean?', answer);
  await submit();
  await confirm();
  expect([lunsOn('db-3', 'pay_'), hid.volume('pay_log').size]).toEqual([attached, 50 * GiB]);
});

test('in a workbook, a merged cell says so itself', async () => {
  const { upload, confirm, lunsOn, hid } = await start();
  await upload('volume', input('request-from-libreoffice.xlsx'));
  await confirm();
  expect([lunsOn('db-3', 'pay_'), hid.volume('pay_spare').size]).toEqual([['pay_data 0', 'pay_log 1'], 1.125 * GiB]);
});

test('unknown headings of pasted rows are asked about, and the answers survive Edit', async () => {
  const { form, submit, confirm, clock, first, hid } = await start();
  const modal = await form(first, '/hid volume import');
  await modal.fill('Pasted rows', 'Name\tGröße (GB)\tAnzahl\tOwner\nweb\t20\t2\tsales');
  expect(await submit()).toContain('It is not clear what is in "Größe (GB)" and "Anzahl"');
  await modal.choose('What does column B, "Größe (GB)", hold?', 'Size');
  await modal.choose('What does column C, "Anzahl", hold?', 'Quantity');
  await modal.fill('Pool for all rows', 'gold-1');
  expect(await submit()).toMatch(/Import 2 volumes.*Columns not used: "Owner"/s);
  await first.modal.click('Edit');
  await clock.settle();
  expect(await submit()).toContain('Import 2 volumes');
  await confirm();
  expect(['web1', 'web2'].map((name) => hid.volume(name).size)).toEqual([20 * GiB, 20 * GiB]);
});

test('pasted rows that raised questions come back into their box, and can be edited after an error', async () => {
  const { form, submit, confirm, clock, first, hid } = await start();
  const modal = await form(first, '/hid volume import');
  await modal.fill('Pasted rows', 'Name\tGröße (GB)\tPool\tOwner\nweb\t20\tgold-9\tsales');
  await submit();
  await modal.choose('What does column B, "Größe (GB)", hold?', 'Size');
  expect(await submit()).toContain('There is no pool "gold-9"');
  await modal.fill('Pasted rows', String(modal.value('Pasted rows')).replace('gold-9', 'gold-1'));
  expect(await submit()).toContain('Import 1 volume');
  await first.modal.click('Edit');
  await clock.settle();
  expect(first.modal.value('Pasted rows')).toBe('Name\tSize\tPool\nweb\t20 GB\tgold-1');
  await first.modal.fill('Pasted rows', 'Name\tSize\tPool\nweb\t30 GB\tgold-1');
  await submit();
  await confirm();
  expect(hid.volume('web').size).toBe(30 * GiB);
});

test('rows that were typed with the command, and refused, open in the form', async () => {
  const { type, click, first } = await start();
  const refusal = await type(first, '/hid volume import --rows "Name,Size,Pool\nweb,20G,gold-9"');
  await click(first, refusal, 'Edit in the form');
  expect(first.modal.value('Pasted rows')).toBe('Name,Size,Pool\nweb,20G,gold-9');
});

test('other shapes of the same kinds are planned, asked about or refused', async () => {
  const { upload, hid } = await start();
  const volumes = {
    'Datastore;Size TB;# of LUNs;Storage Pool;Host 1;Host 2\nds_08;1;3;silver-1;db-1;db-2':
      /ds_08 .*ds_09 .*ds_10 +1 TiB +silver-1 +db-1, db-2/s,
    'Name,Size,Qty,Pool,Hosts,LUNs\na,1G,2,gold-1,db-3,5-6\nb,1G,1,gold-1,db-3,\nGrand total,,3,,,':
      /a1 .* 5\n.*a2 .* 6\n.*b .* 0\n.*as a total/s,
    'Name,Size,Qty,Pool,Hosts,LUN\na,1G,2,gold-1,db-3,5\nb,1G,1,gold-1,db-3,6': /Row 3, LUN: .*LUN 6 of db-3/,
    'Name,Size,Qty,Pool,Hosts,LUN\na,1G,2,gold-1,db-3,5-9': /do not match a quantity of 2/,
    'Name,Size,Qty,Pool\na,1G,0,gold-1': /Row 2, Quantity/,
    'Name,Size,Pool\nTotal,1G,gold-1': /Import 1 volume/,
    'Name,Size,Pool,System\ntotal.db,1G,2,410395': /Import 1 volume/,
    'Name,Size,Pool\na,1G,gold-1\n\nName,Size,Pool,Server\nb,1G,gold-1,db-3': /Rows 1 and 4 are both headers/,
    'Server:,db-3\nName,Size,Pool\na,1G,gold-1': /Row 1: left out, as above the header/,
    'Name,LUN Name,Size,Pool\nalice,pay_data,1G,gold-1': /"Name" and "LUN Name" each mean Name/,
    'Name,Size,Qty,Pool\nds_01,1G,2,gold-1\nds_,1G,2,gold-1': /ds_02 .*ds_03 .*ds_04 /s,
    'Name,Size,Pool\na,100,gold-1': /in what unit is "Size"/,
    'Name,Size (GB),Unit,Pool\na,2,TB,gold-1': /gives its size two units/,
    'Name,Size,Pool,Replicate?\na,1G,gold-1,yes': /Nothing is planned yet.*"Replicate\?"/s,
  };
  for (const [sheet, said] of Object.entries(volumes)) expect.soft(await upload('volume', sheet), sheet).toMatch(said);
  const servers = {
    'Host,FQDN,IP,OS,WWPN\nn1,n1.example.com,192.0.2.1,aix,10000090fa0c0001': /Import 1 server/,
    'Host,IP,OS,WWPN,Fabric WWN\nn1,192.0.2.1,aix,10000090fa0c0001,100000051e000001':
      /not clear what is in "Fabric WWN"/,
    'Host,IP,OS,WWPN,Attached port WWN\nn1,192.0.2.1,aix,10000090fa0c0001,200100051e000001':
      /not clear what is in "Attached/,
    'Host,IP,OS,Type,WWN\nn1,192.0.2.1,aix,WWPN,50014380242b9a50\nn1,,,WWNN,50014380242b9a51': /marked as node names/,
    'Host,IP,OS,WWPN\nn1,192.0.2.1,aix,10000090fa0c0001\n\n,,,10000090fa0c0002': /Row 4, Name/,
    'Host,IP,OS,WWNN,WWPN\nn1,192.0.2.1,SLES 15,2000001b32000001,2100001b32000001':
      /n1 .*LINUX .* 21:00:00:1B:32:00:00:01\n/,
    'Host,IP,OS,WWPN,\n,,,Fabric A,Fabric B\nn1,192.0.2.1,aix,10000090fa0c0001,10000090fa0c0002': /00:01.*00:02/,
    'Host,IP,OS,WWPN\nn1,192.0.2.1,aix,10000090fa0c0001\nn1,192.0.2.2,aix,10000090fa0c0002': /rows 2 and 3 are both n1/,
    'Host,IP,OS,WWPN\nn1.a.example,192.0.2.1,aix,10000090fa0c0001\nn1.b.example,192.0.2.2,aix,10000090fa0c0002':
      /Row 3, Name/,
    'Host,IP,OS,WWPN,Target WWPN\nn1,192.0.2.1,aix,10000090fa0c0001,50060e8016431b00':
      /not clear what is in "Target WWPN"/,
    'Host,IP,OS,WWPN\nn1,192.0.2.1,aix,50060e8016431b00': /is a port of a storage array/,
  };
  for (const [sheet, said] of Object.entries(servers)) expect.soft(await upload('server', sheet), sheet).toMatch(said);
  expect(hid.writes()).toEqual([]);
});
