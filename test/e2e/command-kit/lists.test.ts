import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { GiB } from '../../../src/text/sizes.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

/** The first cell of each row, between a list's header and its total. */
const namesIn = (list: string) =>
  list
    .split('\n')
    .slice(2)
    .filter((line) => line.includes('  '))
    .map((line) => line.split('  ')[0]);

describe('lists', () => {
  test('volumes are filtered, sorted and totalled', async () => {
    const { ask, first } = await startWorld();

    const ora = await ask(first, '/hid volume list --pool gold-1 --match ORA_T');
    expect(namesIn(ora)).toEqual(['ora_tmp1', 'ora_tmp2', 'ora_tmp3']);
    expect(ora).toContain('3 volumes · 300 GiB in all');
    expect(namesIn(await ask(first, '/hid volume list --match ora_ --sort used')).slice(0, 2)).toEqual([
      'ora_old',
      'ora_tmp1',
    ]);
    expect(await ask(first, '/hid volume list --system 440712')).toContain('1–20 of 125 volumes');
    expect(await ask(first, '/hid volume list --match nothing')).toContain('Without --match there are 301 volumes.');
    expect(await ask(first, '/hid volume list --pool snap-1')).toContain('It holds snapshots, not volumes.');
    expect(await ask(first, '/hid volume list --sort colour')).toContain(
      'Sort by name, id, ldev, size, used, pool or system.',
    );
  });

  test('the paging buttons turn the same message, and keep its filter', async () => {
    const { type, click, first } = await startWorld();
    const list = await type(first, '/hid volume list --match build_cache');
    expect(buttonsOf(list)).toEqual(['Next', 'Create', 'Attach', 'Expand', 'Retire', 'Delete', 'Refresh', 'Share']);

    await click(first, list, 'Next');
    expect(textOf(list)).toContain('21–40 of 40 volumes');
    expect(namesIn(textOf(list))[0]).toBe('build_cache21');
    expect(buttonsOf(list)).toEqual(['Previous', 'Create', 'Attach', 'Expand', 'Retire', 'Delete', 'Refresh', 'Share']);
    await click(first, list, 'Previous');
    expect(textOf(list)).toContain('1–20 of 40 volumes');
  });

  test('buttons outlive a restart, and after a day say to ask again', async () => {
    const { type, click, restart, clock, first } = await startWorld();
    const list = await type(first, '/hid volume list');
    await restart();
    await click(first, list, 'Next');
    expect(textOf(list)).toContain('21–40 of 301');

    clock.jump(25 * 3_600_000);
    expect(textOf(await click(first, list, 'Next'))).toContain('Run the command again');
  });

  test('a read is private until Share posts the page that is showing', async () => {
    const { type, click, cards, card, first } = await startWorld();
    const list = await type(first, '/hid volume list --page 2');
    expect(cards()).toEqual([]);

    await click(first, list, 'Share');
    expect(textOf(card())).toMatch(/21–40 of 301 volumes.*Shared by storage-admin-1/s);
    expect(buttonsOf(card())).toEqual([]);
  });

  test('a cached answer says its age, and Refresh asks HID again', async () => {
    const { ask, type, click, pass, first, hid } = await startWorld();
    await ask(first, '/hid volume list');
    hid.addVolume({ label: 'ora_tmp4', pool: 'gold-1', size: GiB });
    await pass(10);

    const list = await type(first, '/hid volume list --match ora_tmp');
    expect(textOf(list)).toMatch(/3 volumes.*As of 10 seconds ago/s);
    await click(first, list, 'Refresh');
    expect(textOf(list)).toContain('4 volumes');
    expect(textOf(list)).not.toContain('As of');
  });

  test('systems and pools are listed, shown and summed', async () => {
    const { ask, type, click, first } = await startWorld();

    expect(await ask(first, '/hid system list')).toMatch(/410395 +VSP G400 +87.25 TiB .* Accessible/);
    expect(await ask(first, '/hid system show')).toContain('Say which system: prod-g400 or dr-g600.');
    expect(await ask(first, '/hid system summary')).toMatch(/^Capacity of 2 systems\nUsable: 243.25 TiB/);
    expect(namesIn(await ask(first, '/hid pool list --sort free')).slice(0, 2)).toEqual(['bronze-1', 'silver-2']);

    const pools = await click(first, await type(first, '/hid system show 440712'), 'Pools');
    expect(namesIn(textOf(pools))).toEqual(['silver-2', 'bronze-1', 'tiered-1']);
    const pool = await type(first, '/hid pool show gold');
    expect(textOf(pool)).toMatch(/Used: 11 TiB \(55%\).*Subscribed: 23.68 TiB \(118%\), limit 200%/s);
    expect(textOf(await click(first, pool, 'Volumes'))).toMatch(/^Volumes in gold-1.*of 60 volumes/s);
  });

  test('status tells a HID that answers from one that does not', async () => {
    const { ask, security, hid } = await startWorld();
    expect(await ask(security, '/hid status')).toMatch(/^HID is answering.*svc-slack.*2 of 2 accessible/s);

    hid.inject({ times: Infinity, fault: { status: 502, body: '<html>Bad gateway</html>', contentType: 'text/html' } });
    const down = await ask(security, '/hid status');
    expect(down).toMatch(/^HID is not answering.*502/s);
    expect(down).not.toContain('<html>');
  });
});

describe('naming a volume', () => {
  test.each(['ORA_OLD', '16 --system 410395', '00:00:10 --system 410395', '410395:16', '410395:00:00:10'])(
    '%s is ora_old',
    async (name) => {
      const { ask, first } = await startWorld();
      expect(await ask(first, `/hid volume show ${name}`)).toMatch(/^Volume ora_old\nId: 16 \(00:00:10\) on prod-g400/);
    },
  );

  test('id 0 is real, and a volume says where it is attached', async () => {
    const { ask, first } = await startWorld();
    expect(await ask(first, '/hid volume show 0 --system 410395')).toMatch(
      /^Volume vmfs_prod1.*Pool: gold-1.*esx-4 +CL1-A, CL2-A +0/s,
    );
    expect(await ask(first, '/hid pool show 0 --system 440712')).toMatch(/^Pool silver-2/);
  });

  test('two matches are listed, each with a name that works', async () => {
    const { ask, first } = await startWorld();
    expect(await ask(first, '/hid volume show scratch')).toMatch(/matches 2 volumes.*410395:146 .*440712:32 /s);
    expect(await ask(first, '/hid volume show 440712:32')).toContain('Size: 250 GiB');
  });

  test('a volume offers only the changes that the person may make', async () => {
    const { type, security, first } = await startWorld();
    const buttons = async (person: typeof first, name: string) =>
      buttonsOf(await type(person, `/hid volume show ${name}`));

    expect(await buttons(first, 'ora_old')).toEqual(['Attach', 'Expand', 'Retire', 'Delete', 'Refresh', 'Share']);
    expect(await buttons(first, 'ora_redo1')).toContain('Detach');
    expect(await buttons(security, 'ora_old')).toEqual(['Refresh', 'Share']);
  });
});

describe('when HID tells only part', () => {
  test('an odd row is reported, hides no other, and is not said to be absent', async () => {
    const { ask, first, hid } = await startWorld();
    const listed = z.object({ volumes: z.array(z.looseObject({ label: z.string() })) });
    const rewrite = (body: unknown) => ({
      volumes: listed.parse(body).volumes.map((row) => (row.label === 'ora_old' ? { ...row, size: 'big' } : row)),
    });
    hid.inject({ path: /410395\/volumes$/, fault: { rewrite } });

    expect(await ask(first, '/hid volume list')).toMatch(/of 300 volumes.*Left out: 1 volume from HID/s);
    expect(await ask(first, '/hid volume show ora_old')).toMatch(/as far as can be seen.*Left out: 1 volume/s);
  });

  test('an inaccessible system is named once, and the other is still listed', async () => {
    const { ask, pass, first, hid } = await startWorld();
    hid.setAccessible('440712', false);
    await pass(30);

    const volumes = await ask(first, '/hid volume list');
    expect(volumes).toContain('of 176 volumes');
    expect(volumes.match(/Left out.*/g)).toEqual(['Left out: the volumes on 440712. HID cannot reach it.']);
    expect(await ask(first, '/hid system list')).toMatch(/440712 .* Not accessible/);
    expect(await ask(first, '/hid volume list --match archive')).toMatch(
      /^No volumes matching "archive", as far as can be seen/,
    );
    expect(await ask(first, '/hid server volumes backup-1')).toMatch(
      /^No volumes attached to backup-1, as far as can be seen/,
    );
    expect(await ask(first, '/hid volume delete scratch')).toContain('one of them may be meant. Add --system.');
  });

  test('volumes are listed even when their pools cannot be', async () => {
    const { ask, pass, first, hid } = await startWorld();
    await pass(31);
    hid.inject({ path: 'storage-pools', times: Infinity, fault: { status: 500 } });
    expect(await ask(first, '/hid volume list --match ora_old')).toMatch(/ora_old .* GiB +0 +16 .* prod-g400/);
  });

  test('a server that cannot be asked makes the attachments unknown', async () => {
    const { ask, first, hid } = await startWorld();
    hid.inject({ path: '/servers/3/', times: Infinity, fault: { status: 500 } });
    expect(await ask(first, '/hid volume show ora_old')).toMatch(/Attached to: unknown.*attached to db-3/s);
  });
});

test.each(['@here', '<!channel>', '*a*_b_~c~`d`', '<https://example.com|x>&amp;'])(
  'the label %s stays text wherever it is shown, and pings nobody',
  async (label) => {
    const { type, click, request, pass, cards, slack, first, hid } = await startWorld();
    const { id } = hid.addVolume({ label, pool: 'gold-1', size: GiB });

    await click(first, await type(first, `/hid volume show 410395:${id}`), 'Share');
    await click(first, await type(first, `/hid volume list --system 410395 --match ${id}`), 'Share');
    await request(first, `/hid volume expand 410395:${id} --size 2G`);
    await type(first, '/hid alert subscribe');
    hid.failPart('410395', 'disk', { location: label, description: label });
    await pass(45);

    expect(cards().map((card) => textOf(card).includes(label))).toEqual([true, true, true, true]);
    const everything = cards().flatMap((card) => [card, ...slack.thread(card)]);
    expect(
      everything.flatMap(({ pings, mentions }) => [...pings, ...mentions]).filter((who) => who !== first.id),
    ).toEqual([]);
  },
);
