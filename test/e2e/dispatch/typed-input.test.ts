import { expect, test } from 'vitest';
import { startWorld, textOf, type World } from '../../support/world.ts';

/** The answer to text exactly as Slack delivers it. */
async function answerTo({ first, channel, clock }: World, delivered: string, person = first) {
  const before = person.ephemerals.length;
  await person.typeRaw(channel, delivered);
  await clock.settle();
  return person.ephemerals.slice(before).map(textOf).join('\n');
}

test('whatever Slack or a phone does to a command, it plans the same change', async () => {
  const world = await startWorld();
  const clean =
    'volume create logs.eu --size 2TiB --pool silver-1 --attach db-1,db-2 --system 410395 --reason "R&D <1 day"';
  const delivered = clean.replace('&', '&amp;').replace('<', '&lt;');
  const plan = await answerTo(world, delivered);
  expect(plan).toMatch(/^Plan: Create and attach logs.eu\nSize: 2 TiB.*db-1 and db-2.*Reason: R&D <1 day/s);

  for (const mangled of [
    delivered.replace('"', '“').replace('"', '”'),
    delivered.replaceAll('--', '—'),
    delivered.replaceAll('--', '–'),
    delivered.replaceAll(' ', '\u00A0'),
    delivered.replace('logs.eu', '<http://logs.eu|logs.eu>'),
    delivered.replace('410395', '<tel:410395|410395>'),
    `\`${delivered}\``,
    delivered.replace('volume create', 'Volume  CREATE').replace('--pool silver-1', '--Pool SILVER-1'),
    delivered.replace('--size 2TiB', '--size=2tb'),
    delivered.replace('2TiB', '2 TiB'),
    delivered.replace('db-1,db-2', 'db-1, db-2'),
  ]) {
    expect(await answerTo(world, mangled), mangled).toBe(plan);
  }
});

test('a person may come without a name, and a group as an e-mail link', async () => {
  const world = await startWorld({ linked: false });
  const group = 'Storage <mailto:Leads@corp.example.com|Leads@corp.example.com>';

  expect(await answerTo(world, `access link <@${world.first.id}> ${group}`, world.security)).toMatch(
    /^Done: Link storage-admin-1 to Storage Leads@corp.example.com/,
  );
});

test('a size is never guessed at', async () => {
  const { ask, first } = await startWorld();
  const create = (size: string) => ask(first, `/hid volume create logs --pool silver-1 --size ${size}`);

  expect(await create('2,5TiB')).toContain('Size: 2.5 TiB');
  expect(await create('1,500GB')).toContain('could mean 1500 GiB or 1.5 GiB');
  expect(await create('500')).toContain('needs a unit');
});

test('a slip gets a suggestion, and nothing runs', async () => {
  const { ask, cards, first, hid } = await startWorld();
  const answers = {
    'volme list': 'Did you mean /hid volume list?',
    'list pols': 'Did you mean /hid pool list?',
    'volume delte ora_old --yes': 'Did you mean /hid volume delete ora_old?',
    'volume expand ora_old --size 1T --yes --dryrn': 'Did you mean --dry-run?',
    'volume expand ora_old --size 1T --size 2T --yes': '--size is given twice',
    'volume rename ora_old two words --yes': 'A name with spaces goes in quotes',
    'volume delete "ora_old --yes': 'is never closed',
    'volume show': 'Write /hid volume show <volume>',
  };
  for (const [line, answer] of Object.entries(answers)) expect(await ask(first, `/hid ${line}`)).toContain(answer);
  expect([first.modal, cards(), hid.writes()]).toEqual([undefined, [], []]);
});

test('a reason is shown as typed, and pings nobody', async () => {
  const { request, first } = await startWorld();
  const card = await request(
    first,
    '/hid volume rename ora_old kept --reason "ask @storage-admin-2, *not* @here <!channel>"',
  );

  expect(textOf(card)).toContain('Reason: ask @storage-admin-2, *not* @here <!channel>');
  expect(card.pings).toEqual([]);
});
