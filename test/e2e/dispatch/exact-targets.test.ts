import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineWithYes } from '../../support/typed-targets.ts';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const RUNS = { numRuns: 150, endOnFailure: true };
const ASKED_FIRST = 'not every target was named exactly';

/** Each volume and server with its attachments, as the simulator holds them. */
function stateOf({ estate }: World['hid']): Map<string, string> {
  const volumes = estate.volumes.map((volume) => {
    const own = estate.attachments.filter((each) => each.systemId === volume.systemId && each.volumeId === volume.id);
    return [`${volume.systemId === '410395' ? 'volume' : 'other volume'} ${volume.id}`, [volume, own]];
  });
  const servers = estate.servers.map((server) => [
    `server ${server.id}`,
    [server, estate.attachments.filter(({ serverId }) => serverId === server.id)],
  ]);
  return new Map([...volumes, ...servers].map(([key, state]) => [String(key), JSON.stringify(state)]));
}

test.each([
  ['2015', 20270102],
  ['current', 20270103],
] as const)(
  'on %s, no line with --yes writes to a resource that it did not name exactly',
  async (dialect, seed) => {
    const world = await startWorld({
      hid: { dialect },
      linked: 'to every role',
      settings: { HIDBOT_RATE_LIMIT: '1000' },
    });
    const { hid, slack, first, second } = world;
    const places = {
      slash: (text: string) => world.type(first, `/hid ${text}`),
      mention: (text: string) => world.say(first, `@hidbot ${text}`),
      dm: (text: string) => world.say(first, text, slack.dmWith(first)),
    };
    const { volumes, servers, attachments } = hid.estate;
    const seeded = structuredClone({ volumes, servers, attachments });
    const before = stateOf(hid);
    const outcomes = { wrote: 0, planned: 0, refused: 0 };

    await fc.assert(
      fc.asyncProperty(lineWithYes, fc.constantFrom(...Object.keys(places)), async ({ text, names }, place) => {
        const where = place === 'dm' ? slack.dmWith(first) : world.channel;
        const earlier = world.cards(where).length;
        const answer = textOf(await places[place](text));
        await world.pass(3);
        const card = world
          .cards(where)
          .slice(earlier)
          .find((message) => /^(Awaiting|Starting|Running)/.test(message.text));
        if (card?.text.startsWith('Awaiting')) {
          const id = /Change (\w{7})/.exec(textOf(card))?.[1];
          await world.click(second, await world.type(second, `/hid change show ${id}`), 'Approve');
        }
        if (card) await world.untilSettled(card);

        const after = stateOf(hid);
        const touched = [...before.keys()].filter((key) => before.get(key) !== after.get(key));
        expect(touched.filter((key) => !names.includes(key))).toEqual([]);
        outcomes[touched.length > 0 ? 'wrote' : answer.includes(ASKED_FIRST) ? 'planned' : 'refused']++;
        Object.assign(hid.estate, structuredClone(seeded));
      }),
      { ...RUNS, seed },
    );
    expect(outcomes.wrote).toBeGreaterThan(RUNS.numRuns / 5);
    expect(outcomes.planned).toBeGreaterThan(RUNS.numRuns / 10);
    expect(outcomes.refused).toBeGreaterThan(RUNS.numRuns / 10);
  },
  120_000,
);

test('a plan says how each word was read and why it waits, and an approver sees the reading too', async () => {
  const { say, click, pass, card, untilSettled, first, second, hid } = await startWorld();
  const plan = await say(first, '@hidbot volume detach ora_redo1..2 *redo3* --from db-2.dr.other.example --yes');
  const readings = [
    'ora_redo1..2 was read as a range, for 2 volumes: ora_redo1 and ora_redo2.',
    '*redo3* was read as a pattern (Slack also sends bold text between stars), for 1 volume: ora_redo3.',
    'db-2.dr.other.example was read as server db-2, by dropping the domain.',
  ].join('\n');
  expect(textOf(plan)).toContain(ASKED_FIRST);
  expect(textOf(plan)).toContain(readings);
  await click(first, plan, 'Confirm');
  await pass(3);
  expect(textOf(card())).toContain(readings);
  expect(textOf(card())).not.toContain(ASKED_FIRST);
  expect(hid.writes()).toEqual([]);
  await click(second, card(), 'Approve');
  await untilSettled(card());
  expect(card().text).toMatch(/^Succeeded/);
});

test.each([
  ['volume lock ora_tmp?', 'ora_tmp? was read as a pattern, for 3 volumes'],
  ['volume detach --all --from db-2', 'The volumes were not named. They come from the 4 attached to db-2.'],
  ['server update 203.0.113.23 --description x', 'was read as server db-3, which has that address.'],
  ['server update 10000090fa532300 --description x', 'was read as server db-3, which has that WWPN.'],
  ['volume lock --reason replaces ora_old', 'ora_old was read as a target, and not as part of --reason.'],
])('%s --yes shows its plan', async (line, reading) => {
  const { ask, first } = await startWorld({ linked: 'to every role' });
  const answer = await ask(first, `/hid ${line} --yes`);
  expect(answer).toMatch(new RegExp(`^Plan: .*${ASKED_FIRST}`, 's'));
  expect(answer).toContain(reading);
});

test('a name that is also the id of another volume shows the plan, and one that only looks like a pattern does not', async () => {
  const { ask, first, hid } = await startWorld();
  for (const label of ['001A', 'odd*']) hid.addVolume({ label, pool: 'gold-1', size: 2 ** 30 });
  expect(await ask(first, '/hid volume lock 001A --yes')).toContain('by its name, and not as id 26');
  expect(await ask(first, '/hid volume lock odd* --yes')).not.toContain('Plan:');
});

test('a link that would apply at once waits to be confirmed if its group was completed', async () => {
  const { type, click, ask, pass, security, unlinked } = await startWorld();
  const plan = await type(security, `/hid access link @${unlinked.name} Storage Leads`);
  expect(textOf(plan)).toContain('read as group Storage Leads@corp.example.com');
  expect(await ask(unlinked, '/hid whoami')).toContain('not linked');
  await click(security, plan, 'Confirm');
  await pass();
  expect(await ask(unlinked, '/hid whoami')).toContain('Storage Administrator');
});

test.each([
  ['volume attach ora_tmp1,2,3 --to db-3', 'bare number', ['volume attach ora_tmp1 ora_tmp2 ora_tmp3 --to db-3']],
  ['map ora_old to db-1,2', 'bare number', ['volume attach ora_old --to db-1,db-2']],
  ['volume delete ds08;9', 'bare number', ['volume delete ds08 ds09']],
  ['volume delete ora_old 002A', 'bare number', []],
  ['volume delete ora_old 2', 'an id as SYSTEM:2', []],
  ['volume attach ora_old --to db-3 --lun 5 6', 'left over after --lun', ['volume attach ora_old --to db-3 --lun 5']],
  [
    'map 16 to db-3 lun 5 6',
    'left over',
    ['volume attach 16 --to db-3 --lun 5', 'volume attach 16 6 --to db-3 --lun 5'],
  ],
  [
    'volume lock ora_old --system 410395 ora_tmp1',
    'left over after --system',
    ['volume lock ora_old ora_tmp1 --system prod-g400', 'volume lock ora_old --system prod-g400'],
  ],
])('%s --yes is refused, with what it may have meant', async (line, cause, offers) => {
  const { type, first } = await startWorld();
  const answer = await type(first, `/hid ${line} --yes`);
  expect(textOf(answer)).toContain(cause);
  expect(buttonsOf(answer).map((label) => label.toLowerCase())).toEqual(offers);
});

test('a range ends at the name that was typed, or is refused', async () => {
  const { ask, first, hid } = await startWorld();
  for (const label of ['c08', 'c09', 'c10', 'c010']) hid.addVolume({ label, pool: 'gold-1', size: 2 ** 30 });
  expect(await ask(first, '/hid volume lock c08..c010')).toContain('3 volumes: c08, c09 and c010.');
  expect(await ask(first, '/hid volume lock c08..10')).toContain('3 volumes: c08, c09 and c10.');
  for (const range of ['c8..c010', 'c008..c10', 'c08..0010'])
    expect(await ask(first, `/hid volume lock ${range}`)).toContain('not numbered alike');
});

test('what no command can do is said, and no change is offered in its place', async () => {
  const { type, first } = await startWorld();
  const answer = await type(first, '/hid delete the snapshot of ora_old');
  expect(textOf(answer)).toContain('Snapshots and clones can be set up only when a volume is created.');
  expect(buttonsOf(answer)).toEqual([]);
});
