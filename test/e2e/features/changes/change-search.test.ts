import { expect, test } from 'vitest';
import { startWorld } from '../../../support/world.ts';

test.each(['2015', 'current'] as const)(
  "--match finds a change by its reason or a member, and not by the request's wording, in dialect %s",
  async (dialect) => {
    const { request, click, ask, first, second, security } = await startWorld({ hid: { dialect } });
    const doomed = ['ora_tmp1', 'ora_tmp2', ...Array.from({ length: 10 }, (_, place) => `build_cache1${place}`)];
    const card = await request(first, `/hid volume delete ${doomed.join()} --reason CHG-4711 100% a\\b`);
    await click(second, card, 'Approve');
    await request(first, '/hid volume attach ora_old --to db-3 --lun 7 --at 2h --reason INC0099');
    await request(first, '/hid volume create fresh --count 5 --size 1G --pool gold-1 --at 2h');

    const bulk = 'Delete 12 volumes';
    const found = {
      'chg-4711': bulk,
      '100% a\\b': bulk,
      ORA_TMP2: bulk,
      cache17: bulk,
      '410395:18': bulk,
      inc0099: 'Attach ora_old',
      fresh3: 'Create fresh1',
      volume: bulk,
    };
    for (const [text, title] of Object.entries(found)) {
      expect(await ask(first, `/hid change list --match ${text}`), text).toMatch(new RegExp(`${title}.*\n1 change\\b`));
      const entries = await ask(first, `/hid audit list --match ${text}`);
      expect(entries, text).toMatch(new RegExp(`confirmed +${title}.*planned +${title}`, 's'));
      for (const other of new Set(Object.values(found)))
        if (other !== title) expect(entries, text).not.toContain(other);
    }
    for (const noise of ['path', 'reason', 'names', 'the name', 'server', 'storage-systems', '1039', 'C%1', '[']) {
      expect(await ask(first, `/hid change list --match ${noise}`), noise).toMatch(/^No changes/);
      expect(await ask(first, `/hid audit list --match ${noise}`), noise).toMatch(/^No audit entries/);
    }
    expect(await ask(first, `/hid audit list --match CHG-4711 --person ${second.name}`)).toMatch(/approved +Delete 12/);

    await ask(security, '/hid access link @storage-admin-2 san-platform --reason REQ-12');
    expect(await ask(first, '/hid audit list --match req-12')).toMatch(/applied +Link.*\n1 audit entry/);
  },
);
