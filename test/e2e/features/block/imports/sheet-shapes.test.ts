import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { GiB, TiB } from '../../../../../src/text/sizes.ts';
import { attachmentsOf } from '../../../../support/attachments.ts';
import { edited, workbookOf } from '../../../../support/workbook.ts';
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

const TWO_VOLUMES = (attachedTo = '') =>
  new RegExp(
    `Import 2 volumes.*pay_data +500 GiB +gold-1 *${attachedTo}[^\\n]*\\n.*pay_log +50 GiB +gold-1 *${attachedTo}`,
    's',
  );

test.each<[string, RegExp]>([
  ['volumes-chart-tab.xlsx', TWO_VOLUMES()],
  ['volumes-cdata-cell.xlsx', TWO_VOLUMES('db-3')],
  ['volumes-date-as-size.xlsx', /Row 2, Size: Excel holds this as the date Oct 5 2026, and a date is not a size/],
  ['volumes-no-cell-addresses.xlsx', /cannot be used.*Open it in Excel, and save it again/],
])('the workbook %s is planned, or refused with the cause', async (name, said) => {
  const { upload } = await start();
  expect(await upload('volume', input(name))).toMatch(said);
});

test('a row with a unit in it is not taken for the header, where no heading is known', async () => {
  const { upload, submit, first } = await start();
  expect(await upload('volume', input('volumes-unknown-headings.csv'))).toContain('The header in row 1 has no Name');
  await first.modal.choose('What does column A, "vol_nm", hold?', 'Name');
  await first.modal.choose('What does column B, "amount", hold?', 'Size');
  await first.modal.choose('What does column C, "measure", hold?', 'Unit');
  await first.modal.choose('What does column D, "target", hold?', 'Pool');
  expect(await submit()).toMatch(/Import 3 volumes.*pay_data +500 GiB +gold-1.*pay_log +50 GiB.*pay_tmp +20 GiB/s);
});

test('whole numbers may be written with a decimal point', async () => {
  const { upload, confirm, lunsOn, hid } = await start();
  await upload('volume', input('volumes-whole-numbers.csv'));
  await confirm();
  expect([lunsOn('db-3', 'pay_'), hid.volume('pay_log').size]).toEqual([['pay_data1 100', 'pay_data2 101'], 50 * GiB]);
});

test('a sheet with no addresses asks for that of each server', async () => {
  const { upload, submit, confirm, server, first, hid } = await start();
  expect(await upload('server', input('servers-no-address.csv'))).toMatch(/no IP address or OS column.*Answer below/s);
  await first.modal.choose('OS for all rows', 'VMWARE_EX');
  await first.modal.fill('IP address of "esx-8.example.com"', '192.0.2.88');
  expect(await submit()).toMatch(/Import 1 server.*esx-8 +VMWARE_EX +192.0.2.88/s);
  await confirm();
  expect(server('esx-8')).toBe('VMWARE_EX 10000090FA0C0801 10000090FA0C0802');
  expect(hid.writes()).toHaveLength(1);
});

test('a server whose address is not answered is named, and the other answers stay', async () => {
  const { upload, submit, first } = await start();
  await upload('server', 'Host,OS,WWPN\nn1,aix,10000090fa0c0001\nN2,aix,10000090fa0c0002');
  await first.modal.fill('IP address of "n1"', '192.0.2.81');
  expect(await submit()).toContain('Row 3, IP address: This is needed');
  await first.modal.fill('IP address of "n2"', '192.0.2.82');
  expect(await submit()).toMatch(/n1 +AIX +192.0.2.81.*N2 +AIX +192.0.2.82/s);
});

test('the form says "Answer below" only while there is something to answer', async () => {
  const { upload, submit, first } = await start();
  const many = Array.from({ length: 26 }, (_, n) => `n${n},aix,10000090fa0c00${10 + n}`);
  const tooMany = await upload('server', ['Host,OS,WWPN', ...many].join('\n'));
  await upload('volume', 'Thing,Size,Pool\na,1G,gold-1');
  await first.modal.choose('What does column A, "Thing", hold?', 'Leave it out');
  for (const said of [tooMany, await submit()]) {
    expect(said).toMatch(/cannot be used. The header in row 1 has no (IP address|Name) column/);
    expect(said).not.toContain('Answer below');
  }
});

test('WWPNs are in the order that their headings give', async () => {
  const { upload, confirm, server } = await start();
  await upload('server', input('servers-wwpn-order.csv'));
  await confirm();
  expect(server('web-1')).toBe('LINUX 10000090FA006501 10000090FA006502');
});

test('an IQN in another letter case is the same IQN', async () => {
  const { upload, confirm, hid } = await start('current');
  await upload('server', 'Name,IP,OS,IQN\nn-1,192.0.2.201,linux,iqn.2026-01.com.example:nodea');
  await confirm();
  hid.estate.servers.find(({ name }) => name === 'n-1').iscsiNames = ['iqn.2026-01.com.example:NODEA'];
  expect(await upload('server', input('servers-iqn-case.csv'))).toMatch(/Import 1 server.*n-1 +the same/s);
});

test.each([
  ['sql2019', 'sql20191', 'sql20192'],
  ['db2', 'db21', 'db22'],
  ['pay_data1', 'pay_data1', 'pay_data2'],
  ['ds09', 'ds09', 'ds10'],
  ['ds_7', 'ds_7', 'ds_8'],
])('two of %s are %s and %s, in a sheet as in a command', async (name, one, two) => {
  const { upload, ask, first } = await start();
  expect(await ask(first, `/hid volume create ${name} --count 2 --size 1G --pool gold-1`)).toContain(
    `Create ${one} and ${two}`,
  );
  expect(await upload('volume', `Name,Size,Qty,Pool\n${name},1G,2,gold-1`)).toMatch(
    new RegExp(` ${one} +1 GiB.* ${two} +1 GiB`, 's'),
  );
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
    'Name,Size (GB),Qty,Pool\n,GB,-,\na,2,1,gold-1': /Import 1 volume.* a +2 GiB/s,
    'Size,Name,Qty,Pool\n[TB],-,pcs,name\n2,a,1,gold-1': /Import 1 volume.* a +2 TiB/s,
    'Name,Size (GB),Pool\n,TB,\na,2,gold-1': /"Size \(GB\)" has another unit under it, "TB"/,
    'Name,Size,Pool\nlogs,GB,gold-1\na,2G,gold-1': /Row 2, Size: "GB" is not a size/,
    'Name,Size,Pool\n----,----,----\na,2G,gold-1': /Import 1 volume/,
    'Name,Size (GB),Pool\na,1.200E+03,gold-1\nb,5.05E+01,gold-1\nTotal,1.25E+03,':
      /a +1.17 TiB.*b +50.5 GiB.*Row 4: left out, as a total/s,
    'Name;Size (GB);Qty;Pool;Host;LUN\na;1;2,00;gold-1;db-3;7,0': /a1 .* 7\n.*a2 .* 8\n/s,
    'Name,Size,Pool,Host,LUN\na,1G,gold-1,db-3,1.000': /Row 2, LUN: It must be a whole number/,
    'Name,Size,Qty,Pool\na,1G,2.5,gold-1': /Row 2, Quantity: It must be a whole number/,
    'Request,March\ncol1,col2,col3\na,500 GB,host1': /The header in row 2 has no Name/,
    'Name,Size,Pool\na,100,gold-1': /in what unit is "Size"/,
    'Name,Size (GB),Unit,Pool\na,2,TB,gold-1': /gives its size two units/,
    'Name,Size,Pool,Replicate?\na,1G,gold-1,yes': /Nothing is planned yet.*"Replicate\?"/s,
  };
  for (const [sheet, said] of Object.entries(volumes)) expect.soft(await upload('volume', sheet), sheet).toMatch(said);
  const servers = {
    'Host,IP,OS,Fabric B WWPN,Fabric A WWPN\nn1,192.0.2.1,aix,10000090fa0c0002,10000090fa0c0001': /00:01.*00:02/,
    'Host,IP,OS,WWPN\nn1,１９２.０.２.１,ＡＩＸ,10000090fa0c0001': /n1 +AIX +192.0.2.1 /,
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

test('System name says where a row goes, and must agree with System', async () => {
  const { upload } = await start();
  const exported = (system: string, name: string) =>
    upload(
      'volume',
      `Name,Id,LDEV,Size (GiB),Used (GiB),Pool,System,System name,Servers,All hosts listed,Tier\nfresh,,,10,,,${system},${name},,,Silver`,
    );
  expect(await exported('', 'dr-g600')).toContain('On: dr-g600');
  expect(await exported('440712', 'DR-G600')).toContain('On: dr-g600');
  expect(await exported('410395', 'dr-g600')).toMatch(/Row 2, System: It is .*, but System name is "dr-g600"/);
  expect(await exported('', 'nowhere')).toContain('There is no system "nowhere"');
  // Only the other system has a Gold pool.
  expect(await upload('volume', 'Name,Size,Tier,System name\nfresh,10G,Gold,dr-g600')).toContain('no Gold pool here');
});

test('a sheet with only some titles of an export is asked about them', async () => {
  const { upload } = await start();
  expect(await upload('volume', 'ID,Name,Size,Pool,LDEV\n1,fresh,10G,gold-1,00:10:00')).toContain(
    'not clear what is in "ID" and "LDEV"',
  );
});

test('a size has the unit that its cell shows, and is refused if the format scales it', async () => {
  const { upload } = await start();
  const rows = [
    ['Name', 'Size', 'Pool'],
    ['fresh', { xml: 's="1"><v>2</v>' }, 'gold-1'],
  ];
  const inFormat = (code: string) =>
    edited(workbookOf({ Sheet: { rows } }), 'xl/styles.xml', (xml) =>
      xml
        .replace('"14"', '"164"')
        .replace('<cellXfs>', `<numFmts><numFmt numFmtId="164" formatCode='${code}'/></numFmts>$&`),
    );
  expect(await upload('volume', inFormat('0 "TB"'))).toMatch(/fresh +2 TiB/);
  expect(await upload('volume', inFormat('0,"TB"'))).toContain(
    'Row 2, Size: "2 (shown as 0TB)" is not a size. Write it',
  );
});

test('a description with a stray byte is refused, and one that rests on a guess is quoted', async () => {
  const { upload } = await start();
  const first = 'Name,IP,OS,WWPN,Description\nn1,192.0.2.81,Linux,10000090fa0c0001,Müller\n';
  const stray = Buffer.from('n2,192.0.2.82,Linux,10000090fa0c0002,für', 'latin1');
  expect(await upload('server', Buffer.concat([Buffer.from(first), stray]))).toMatch(
    /1 of 2 rows.*\nRow 3, Description: Some of its letters were lost/,
  );
  expect(await upload('server', iconv.encode(first, 'windows-1252'))).toMatch(
    /⚠️ The file was read as .*gives "Müller"/,
  );
});

test.each([
  ['windows-1251', 'Сервер базы'],
  ['gbk', '数据库'],
])('a description in %s that would be read as Western letters is refused', async (codePage, description) => {
  const { upload } = await start();
  const sheet = `Name,IP,OS,WWPN,Description\nn1,192.0.2.81,Linux,10000090fa0c0001,${description}\n`;
  expect(await upload('server', iconv.encode(sheet, codePage))).toMatch(/Row 2 has letters in a code page.*CSV UTF-8/);
});
