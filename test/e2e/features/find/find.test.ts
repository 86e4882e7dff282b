import { describe, expect, test } from 'vitest';
import { GiB } from '../../../../src/text/sizes.ts';
import { buttonsOf, startWorld, textOf } from '../../../support/world.ts';

const hex = (value: number, digits: number) => value.toString(16).padStart(digits, '0');
const wwidOf = (serialEnding: number, id: number) =>
  `60060e8012${hex(serialEnding, 4)}005040${hex(serialEnding, 4)}${hex(id, 8)}`;

async function start(dialect: '2015' | 'current') {
  const world = await startWorld({ hid: { dialect } });
  return {
    ...world,
    find: (text: string) => world.ask(world.first, `/hid find ${text}`),
    forgetReads: () => world.clock.jump(31_000),
  };
}

describe.each(['2015', 'current'] as const)('find, in dialect %s', (dialect) => {
  test('takes a WWID or a WWPN as a host shows it, and says why one fits nothing', async () => {
    const { find, forgetReads, hid } = await start(dialect);
    const wwid = wwidOf(10395, 12);
    const upper = wwid.toUpperCase();
    const long = `Devfs Path: /vmfs/devices/disks/naa.${wwid} Vendor: HITACHI Model: OPEN-V Revision: 8301 SCSI Level: 2`;
    for (const text of [
      wwid,
      `3${wwid}`,
      `NAA.${upper}`,
      `/dev/rdsk/c0t${upper}d0s2`,
      `c0t${wwid}d0`,
      `mpatha (3${wwid}) dm-2 HITACHI,OPEN-V`,
      `lrwxrwxrwx 1 root root 9 Mar 2 /dev/disk/by-id/wwn-0x${wwid}-part1 -> ../../sdb1`,
      `vml.0200000000${wwid}4f50454e2d56`,
      `${wwid.match(/../g)?.join(':')}`,
      `"multipath -ll 3${wwid}"`,
      long,
    ])
      expect(await find(text), text).toMatch(/db-1 .* ora_redo1 +12 .*\ndb-2 .* ora_redo1 .*\n2 matches/);
    expect(await find(long)).toContain(`Matches for "${wwid}"`);
    expect(await find(`3${wwid} 3${wwidOf(10395, 16)}`)).toMatch(/ora_old.*\n3 matches/);

    const explained = {
      [wwidOf(7001, 12)]: /serial ends in 07001\. No system that HID manages fits.*virtual serial/,
      [wwidOf(10395, 9000)]: /volume 9000 \(00:23:28\).*no such volume on prod-g400/,
      '3600a098038303053453f463045727a41': /another vendor's WWID/,
      'naa.5000c500a1b2c3d4': /another vendor's WWID/,
      [`3${wwid.slice(0, -2)}`]: /has 30 digits/,
    };
    for (const [text, why] of Object.entries(explained)) {
      const answer = await find(text);
      expect(answer, text).toMatch(/^No matches/);
      expect(answer, text).toMatch(why);
    }
    expect(await find(Array.from({ length: 21 }, (_, id) => wwidOf(10395, id)).join(' '))).toContain('At most 20');

    for (const text of [
      'Network Address.............10000090FA532100',
      'port_name = "0x10000090fa532100"',
      'fc.20000090fa532100:10000090fa532100',
      'vmhba2 lpfc link-up fc.20000090fa532100:10000090fa532100 (0000:05:00.0) Emulex Corporation LPe16002 Fibre Channel Adapter',
      'WWNN: 20:00:00:90:fa:53:21:00 WWPN: 10:00:00:90:fa:53:21:00',
    ])
      expect(await find(text), text).toMatch(/db-1 .*ora_redo4 .*\n4 matches/);
    const port = hid.estate.ports.find(({ systemId, id }) => systemId === '410395' && id === 'CL1-B');
    expect(await find(`c2t${port?.wwn}d3`)).toMatch(/db-1 +CL1-B/);

    const label = '6f1c2d3e4a5b4c6d8e7f901234567890';
    hid.addVolume({ label, pool: 'gold-1', size: GiB });
    forgetReads();
    const labelled = await find(label);
    expect(labelled).toContain('1 match');
    expect(labelled).not.toContain('vendor');

    hid.setAccessible('410395', false);
    forgetReads();
    const unseen = await find(wwid);
    expect(unseen).toMatch(/as far as can be seen.*volume 12 on prod-g400, which the WWID fits/s);
    expect(unseen).not.toContain('no such volume');
  });

  test('lists the volumes of both systems that a WWID fits', async () => {
    const { find, forgetReads, hid } = await start(dialect);
    for (const records of Object.values(hid.estate).filter(Array.isArray)) {
      for (const record of records)
        for (const key of ['id', 'systemId']) if (record[key] === '440712') record[key] = '510395';
    }
    forgetReads();
    expect(await find(wwidOf(10395, 12))).toMatch(/ora_redo1 .*prod-g400\n.*dr-g600\n.*Systems 410395 and 510395 fit/s);
  });

  test("answers with the volume at a server's LUN, on every system", async () => {
    const { find, forgetReads, hid } = await start(dialect);
    const other = hid.estate.servers.find(({ name }) => name === 'db-2');
    Object.assign(other ?? {}, { name: 'db-10' });
    hid.addVolume({ label: 'oracle lun 2', pool: 'gold-1', size: GiB });
    for (const text of ['db-1 lun 2', 'DB-1 LUN2', 'lun 2 on db-1', '203.0.113.21 lun 2'])
      expect(await find(text), text).toMatch(/\ndb-1 +CL1-B, CL2-B +2 +ora_redo3 .*\n1 match/);
    expect(await find('win-1 lun 0')).toMatch(/sql_data1 .*prod-g400\n.*mail_db1 .*dr-g600\n2 matches/);
    expect(await find('db-1 lun 99')).toContain('db-1 has no volume at LUN 99.');
    expect(await find('nobody lun 1')).toContain('There is no server "nobody".');
    expect(await find('oracle lun 2')).toMatch(/oracle lun 2 .*\n1 match\n\[/);

    hid.setAccessible('440712', false);
    forgetReads();
    expect(await find('db-1 lun 99')).toMatch(/no volume at LUN 99, as far as can be seen.*HID cannot reach it/s);
  });
});

test('find covers file systems, shares and exports, and says when a cluster cannot be read', async () => {
  const { find, forgetReads, type, click, first, hid } = await start('2015');
  const share = /share engineering +\\engineering in projects +evs-prod on 192\.0\.2\.60\n1 match/;
  for (const text of ['ENGIN', '/engineering', '\\\\nas.example.com\\engineering\\plans'])
    expect(await find(text), text).toMatch(share);
  for (const text of ['builds', '/builds/', 'evs-prod:/builds/nightly'])
    expect(await find(text), text).toMatch(/export builds +\/builds in projects.*\n1 match/);
  expect(await find('home')).toMatch(/file system home .*share homes .*app-1 .*home1 /s);
  for (const [text, noun] of Object.entries({ projects: 'file system', engineering: 'share', builds: 'export' })) {
    const answer = await type(first, `/hid find ${text}`);
    expect(buttonsOf(answer)).toContain(`Show the ${noun}`);
    expect(textOf(await click(first, answer, `Show the ${noun}`))).toMatch(new RegExp(`^${noun} ${text}`, 'i'));
  }
  Object.assign(hid.estate.file.clusters[0]?.exports[0] ?? {}, { fileSystemPath: '/ci/output' });
  forgetReads();
  expect(await find('/ci/out')).toContain('export builds');

  for (const path of [/\/file\/clusters$/, '/file/clusters/nas-1/', /\/shares$/]) {
    const mend = hid.inject({ path, times: Infinity, fault: { status: 400 } });
    forgetReads();
    expect(await find('engineering'), String(path)).toMatch(/^No matches.*as far as can be seen.*Left out/s);
    expect(await find('ora_old'), String(path)).toContain('1 match');
    mend();
  }
  hid.inject({ path: '/file/', times: Infinity, fault: { status: 404 } });
  forgetReads();
  expect(await find('engineering')).toMatch(/^No matches for "engineering"\nTry/);
});

test('on a successor, find asks nothing about files, and reads no whole list for a WWID, a WWPN or a LUN', async () => {
  const { find, hid } = await start('current');
  const from = hid.requests.length;
  for (const text of [`naa.${wwidOf(10395, 12)}`, 'port_name = 0x10000090fa532100', 'db-1 lun 0', 'ora_redo1'])
    expect(await find(text), text).toContain('ora_redo1 ');
  expect(hid.requests.slice(from).filter(({ path }) => /\/file\/|(volumes|servers)$/.test(path))).toEqual([]);
  expect(await find('engineering')).toMatch(/^No matches for "engineering"\nTry/);
});
