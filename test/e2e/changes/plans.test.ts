import { expect, test } from 'vitest';
import { startWorld, textOf } from '../../support/world.ts';

test('a plan shows what the pool gains or loses, and who uses the volume', async () => {
  const { ask, first } = await startWorld();
  const plan = (line: string) => ask(first, `/hid volume ${line} --dry-run`);

  // An expand asks no server, and shows who has the volume once something else has asked.
  expect(await plan('expand ora_redo1 --size +1T')).not.toContain('Attached to');
  await ask(first, '/hid volume show ora_redo1');
  expect(await plan('expand ora_redo1 --size +1T')).toMatch(
    /Used: [\d.]+ GiB\nAttached to: db-1 and db-2\ngold-1 used: 55% before, 60% once filled\ngold-1 subscribed: 118.4% → 123.4% \(limit 200%\)/,
  );
  expect(await plan('delete ora_old ora_tmp1')).toMatch(/gold-1 used: 55% → 54.1%\ngold-1 subscribed: 118.4% → 117%/);
  expect(await plan('delete ora_old build_cache1')).toMatch(/gold-1 subscribed: .*silver-1 subscribed: /s);
  expect(await plan('detach ora_redo1 --from db-1')).toMatch(/ora_redo1 .* db-1 and db-2 .* 50 GiB.*db-1 will lose/s);
});

test('a plan warns of the highest threshold passed, of one path and of sharing, and otherwise of nothing', async () => {
  const { ask, first, hid } = await startWorld();
  const plan = (line: string) => ask(first, `/hid volume ${line} --dry-run`);
  const warnings = {
    'expand ora_old --size +4T': 'Once filled, this would take gold-1 past its warning threshold of 70%',
    'expand ora_old --size +6T': 'Once filled, this would take gold-1 past its critical threshold of 80%',
    'attach ora_old --to backup-1': 'backup-1 would have only one path',
    'attach ora_old --to db-3 --ports CL1-A': 'db-3 would have only one path',
    'attach ora_redo1 --to db-3': 'This shares storage with db-1 and db-2',
    'rename ora_old ORA_TMP1': '410395 already has a volume named ORA_TMP1',
  };
  for (const [line, words] of Object.entries(warnings)) expect(await plan(line)).toContain(words);
  for (const line of ['expand ora_old --size +1G', 'attach ora_old --to db-3'])
    expect(await plan(line)).toMatch(/^Plan: (?!.*⚠️)/s);

  hid.fillPool('gold-1', 72);
  expect(await plan('expand ora_old --size +1G')).toContain('gold-1 is already past its warning threshold of 70%');
  expect(await plan('delete ora_old')).not.toContain('threshold');
});

test('what HID would refuse is refused first, with what to do instead', async () => {
  const { ask, first, hid } = await startWorld();
  expect(await ask(first, '/hid volume expand ora_old --size +17T --yes')).toMatch(
    /16.32 TiB left under its subscription limit of 200%, and this needs 17 TiB. Ask for less/,
  );
  expect(await ask(first, '/hid volume create logs --size 5T --count 4 --pool gold-1 --yes')).toContain('needs 20 TiB');
  expect(await ask(first, '/hid volume delete ora_old ora_redo1 --yes')).toContain(
    'ora_redo1 is attached to db-1 and db-2. Detach first: /hid volume detach 410395:12 --from db-1,db-2',
  );
  expect(hid.writes()).toEqual([]);
});

test('several volumes are one plan and one approval, with a result for each', async () => {
  const { request, click, pass, cards, threadOf, first, second, hid } = await startWorld();
  const card = await request(first, '/hid volume delete ora_tmp1 ora_tmp2');
  hid.inject({ method: 'DELETE', path: '/volumes/18', fault: { status: 400, body: '{"message":"It is in use."}' } });
  await click(second, card, 'Approve');
  await pass(30);

  expect(cards().map(({ text }) => text)).toEqual(['Partly succeeded: Delete ora_tmp1 and ora_tmp2']);
  expect(threadOf(card).at(-1)).toMatch(/Delete ora_tmp1 +succeeded\nDelete ora_tmp2 +failed/);
});

test('Plan again shows a plan, even to someone for whom the command applies at once', async () => {
  const { linkedPerson, request, click, pass, ask, security, unlinked } = await startWorld({
    settings: { HIDBOT_APPROVAL_TTL: '1m' },
  });
  const card = await request(await linkedPerson('officer', 'san-security'), '/hid access link @unlinked san-ops');
  await pass(70);

  const plan = await click(security, card, 'Plan again');
  expect(textOf(plan)).toMatch(/^Plan: Link unlinked to san-ops/);
  expect(await ask(unlinked, '/hid whoami')).toContain('not linked');
  await click(security, plan, 'Confirm');
  expect(await ask(unlinked, '/hid whoami')).toContain('You are a Storage Administrator');
});
