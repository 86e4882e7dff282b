import { type Kysely, sql } from 'kysely';
import { expect, test } from 'vitest';
import { findDamagedRows } from '../../src/app/find-damaged-rows.ts';
import { markLiveDatabaseRestored } from '../../src/operator/restore.ts';
import { Store } from '../../src/store/store.ts';
import { buttonsOf, textOf } from '../support/world.ts';
import { migrateTo, startJob, upgrade, withUnmigrated } from './restore.ts';
import { SCHEDULED_SITES } from './scheduled-commands.ts';
import { SECOND_RELEASE_SITES } from './second-release-sites.ts';
import { IN_USE, type SiteWorld } from './site.ts';

async function rowsOf(url: string, query: string) {
  let rows = [];
  await withUnmigrated(url, async (db) => ({ rows } = await sql.raw(query).execute(db)));
  return rows;
}

/** Leaves a change as the first release did when it was killed while its first call was on its way. */
async function interruptSending(db: Kysely<unknown>, title: string, { clock }: SiteWorld) {
  const { rows } = await sql`update changes set state = 'submitting', due_at = ${clock.now()}
    where title = ${title} returning id, request`.execute(db);
  await sql`update change_steps set state = 'sending', sent_at = ${clock.now()}
    where change_id = ${rows[0].id} and position = 0`.execute(db);
  return JSON.parse(rows[0].request).plan.calls[0].write;
}

test.for(['004-retention', '006-alerts'])(
  "the first release's plans are converted in a database at %s",
  async (last) => {
    const { stateOf, skipTo, writesSinceUpgrade, expectAuditIntact } = await upgrade(IN_USE, (url) =>
      withUnmigrated(url, (db) => migrateTo(db, url, last)),
    );
    for (const time of ['10T10:25', '10T12:00', '10T13:00']) await skipTo(time);
    expect(['to approve', 'scheduled', 'held', 'running', 'scheduled freeze'].map(stateOf)).toEqual([
      'Stale',
      'Stale',
      'Stale',
      'Succeeded',
      'Succeeded',
    ]);
    expect(writesSinceUpgrade()).toEqual([]);
    await expectAuditIntact();
  },
);

test.for([IN_USE, SCHEDULED_SITES[0], SECOND_RELEASE_SITES[0]])(
  'every change in $name is left in one format, and the audit log as it was',
  async (site) => {
    await upgrade(site, async (url) => {
      const audit = await rowsOf(url, 'select * from audit order by seq');
      await (await Store.open(url)).close();
      expect(await rowsOf(url, 'select * from audit order by seq')).toEqual(audit);

      for (const { id, state, request, status } of await rowsOf(url, 'select * from changes')) {
        const { plan } = JSON.parse(request);
        expect(plan).not.toHaveProperty('format');
        for (const call of plan.calls) expect([call.clue, call.jobHint.verb]).toEqual([undefined, expect.any(String)]);
        const { plannedSeq, endedSeq } = JSON.parse(status);
        const entryAt = (seq: number) => audit.find((entry) => entry.seq === seq);
        expect(entryAt(plannedSeq + 1)).toMatchObject({ change_id: id, event: 'planned' });
        if (/succeeded|failed|unknown/.test(state))
          expect(entryAt(endedSeq)).toMatchObject({ change_id: id, event: state });
      }
    });
  },
);

test('a call that was on its way, and never arrived, is reported as unknown and is not sent again', async () => {
  const { released, threadOf, skipTo, writesSinceUpgrade } = await upgrade(IN_USE, (url, world) =>
    withUnmigrated(url, (db) => interruptSending(db, 'Delete ora_tmp2', world)),
  );
  for (const time of ['10T10:25', '10T12:00', '10T12:05']) await skipTo(time);
  const card = released('scheduled');
  expect([card.text, buttonsOf(card)]).toEqual(['Outcome unknown: Delete ora_tmp2', ['Check again']]);
  expect(threadOf(card).at(-1)).toMatch(/cannot be compared with the target.*will not send it again/s);
  expect(writesSinceUpgrade()).toEqual([]);
});

test.for([
  ['volume attach ora_tmp1 --to win-1', 'Attach ora_tmp1 to win-1', /ora_tmp1 .* win-1/],
  ['volume detach ora_redo1 --from db-1', 'Detach ora_redo1 from db-1', /Done in/],
  ['volume create logs --size 10G --count 2 --tier gold', 'Create logs1 and logs2', /logs2 .*10 GiB/],
] as const)('the outcome of `%s`, which HID had taken, is reported in full', async ([line, title, report]) => {
  const { released, threadOf, pass, writesSinceUpgrade } = await upgrade(SCHEDULED_SITES[0], (url, world) =>
    withUnmigrated(url, async (db) => {
      const call = await interruptSending(db, title, world);
      await startJob(world, { at: world.clock.now(), call, jobId: '0c1d8f6e-0000-4000-8000-000000000001' });
    }),
  );
  await pass(60);
  expect(released(line).text).toBe(`Succeeded: ${title}`);
  expect(threadOf(released(line)).at(-1)).toMatch(report);
  expect(threadOf(released(line)).join()).not.toContain('could not be read');
  expect(writesSinceUpgrade()).toEqual([]);
});

test('damaged changes are left as they are, and the others are converted', async () => {
  const damage = {
    'Delete build_cache1': `request = '{"command":'`,
    'Delete build_cache2': `request = '{"command":"volume delete","args":{},"plan":{"calls":[null]}}'`,
    'Create finished': `request = 'null', status = '[1]'`,
    'Delete ora_old': `status = 'not JSON'`,
  };
  await upgrade(IN_USE, async (url) => {
    const set = async (title: string, values: string) =>
      (await rowsOf(url, `update changes set ${values} where title = '${title}' returning id`))[0].id;
    const ids = [];
    for (const [title, values] of Object.entries(damage)) ids.push(await set(title, values));
    const store = await Store.open(url);
    const damagedIds = async () => (await findDamagedRows(store.db, 'all')).map(({ key }) => key).sort();
    expect(await damagedIds()).toEqual(ids.toSorted());
    expect(await rowsOf(url, `select request from changes where id = '${ids[0]}'`)).toEqual([
      { request: '{"command":' },
    ]);

    // Its request was sound, so it is in today's format once its status is mended.
    await set('Delete ora_old', `status = '{}'`);
    expect(await damagedIds()).toEqual(ids.slice(0, -1).sort());
    await store.close();
    await rowsOf(url, `delete from changes where id in ('${ids.slice(0, -1).join("', '")}')`);
  });
});

test('after a restore, a stale change does not claim that nothing was sent', async () => {
  const { released, threadOf, skipTo, writesSinceUpgrade } = await upgrade(IN_USE, (url) =>
    markLiveDatabaseRestored({ DATABASE_URL: url }),
  );
  await skipTo('10T10:25');
  for (const name of ['scheduled', 'to approve']) {
    expect(textOf(released(name))).toMatch(/^🔄 Stale.*nothing more will be sent.*may have run since that backup/s);
    expect(threadOf(released(name)).join()).not.toContain('Confirm again');
  }
  expect(writesSinceUpgrade()).toEqual([]);
});
