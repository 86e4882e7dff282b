import { mkdir, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buttonsOf, SECRETS, startWorld, textOf, type World } from '../../support/world.ts';

const ADD = '/hid fabric add fabric-c --address 198.51.100.23 --user admin --wwn 100000051E0A0023';
const LITERAL = 'typed-planted-1Aa';

/** A world that also keeps every modal as it was shown, since those that come in an ack are in no call. */
async function start(options: Parameters<typeof startWorld>[0] = {}) {
  const world = await startWorld({ linkedByCommand: true, linked: 'to every role', ...options });
  const shown: string[] = [];
  world.slack.onChange(({ message }) => {
    const { modal } = world.first;
    // A person's own message, and a view's state, are what they typed.
    shown.push(
      JSON.stringify([
        message && !message.author && textOf(message),
        { ...modal?.view, state: undefined },
        modal?.errors,
      ]),
    );
  });
  const secretFile = (name: string) => join(world.folder, 'secrets', name);
  return { ...world, secretFile, expectNoLeak: () => expectNoLeak(world, shown) };
}

/** Every planted secret has "planted" in it. */
async function expectNoLeak({ slack, logged, folder, hid }: World, shown: string[]) {
  const files = (await readdir(folder)).filter((name) => name.startsWith('hidbot.db'));
  const stored = await Promise.all(files.map((name) => readFile(join(folder, name), 'latin1')));
  const places = { calls: [JSON.stringify(slack.calls)], shown, logged, stored };
  for (const [place, texts] of Object.entries(places)) {
    const all = texts.join('\n');
    expect(all.length, place).toBeGreaterThan(100);
    expect(all.match(/planted(?<=(.{0,80}))/)?.[1], place).toBeUndefined();
    expect(all.includes(hid.account.password), place).toBe(false);
  }
}

test('a secret is read only at sending, reaches HID, and the approver sees where it goes', async () => {
  const { request, click, pass, first, second, hid, secretFile, expectNoLeak } = await start();
  await writeFile(secretFile('switch'), 'stale-planted');
  const card = await request(first, `${ADD} --password secret:switch`);
  expect(textOf(card)).toMatch(
    /Awaiting approval.*secret:switch`?, as the password of admin, goes to 198\.51\.100\.23/s,
  );

  await writeFile(secretFile('switch'), `${SECRETS.switch}\r\n`);
  await click(second, card, 'Approve');
  await pass();
  expect(card.text).toMatch(/^Succeeded/);
  expect(hid.writes()).toMatchObject([{ body: { fabrics: [{ fcFabricPassword: SECRETS.switch }] } }]);
  await expectNoLeak();
});

test("the secrets in HID's replies are dropped, and an update keeps them, saying where they go", async () => {
  const { ask, form, carryOut, first, hid, expectNoLeak } = await start();
  for (const line of ['fabric list', 'fabric show fabric-a', 'snmp list', 'notification show 410395']) {
    expect(await ask(first, `/hid ${line}`)).toMatch(/\d+\.\d+\.\d+\.\d+/);
  }
  const modal = await form(first, '/hid fabric update fabric-a');
  expect([modal.value('User'), modal.value('Password')]).toEqual(['admin', undefined]);
  await modal.close();

  const card = await carryOut('/hid snmp update noc --address 192.0.2.162');
  expect(textOf(card)).toContain('The current community string goes to 192.0.2.162, port 162');
  expect(hid.writes()).toMatchObject([{ body: { communityString: 'snmp-planted-5Rt' } }]);
  await expectNoLeak();
});

test.for([
  { message: `Cannot bind as bind/${SECRETS.domain}` },
  { message: 'Cannot bind with {0}', messageParameters: { 0: SECRETS.domain } },
  {
    message: {
      text: 'Cannot bind: password=other-planted, was old-planted',
      parameters: { oldPassword: 'old-planted' },
    },
  },
])('a refusal that quotes a password is shown without it: %#', async (body) => {
  const { request, click, pass, first, second, hid, expectNoLeak } = await start();
  const card = await request(first, '/hid domain add lab.example.com --user bind --password secret:domain');
  hid.inject({ method: 'POST', path: 'account-domains', fault: { status: 400, body: JSON.stringify(body) } });
  await click(second, card, 'Approve');
  await pass(5);
  expect(textOf(card)).toMatch(/Failed.*Cannot bind.*\[hidden\]/s);
  await expectNoLeak();
});

test.for([
  { restarts: false, shows: 'The switch refused [hidden]' },
  { restarts: true, shows: "HID's words are withheld" },
])('a failed job that quotes a password is shown without it (restart: $restarts)', async ({ restarts, shows }) => {
  const { request, click, ask, pass, restart, first, second, hid, expectNoLeak } = await start({
    hid: { stepMs: 5000 },
  });
  hid.failNextJob({ cause: `The switch refused ${SECRETS.fresh}.` });
  const card = await request(first, `${ADD} --password secret:fresh`);
  await click(second, card, 'Approve');
  await pass(2);
  expect(card.text).toMatch(/^Running/);
  if (restarts) await restart();
  await pass();

  expect(textOf(card)).toContain(shows);
  for (const { id } of hid.estate.jobs.slice(-2)) expect(await ask(first, `/hid job show ${id}`)).toContain(shows);
  await ask(first, '/hid job list');
  await expectNoLeak();
});

test.for(['socket', 'http'] as const)('over %s, a literal is refused however it is typed', async (transport) => {
  const { ask, first, unlinked, hid, expectNoLeak } = await start({ transport });
  const lines = [
    ...[
      LITERAL,
      `"${LITERAL} two"`,
      `“${LITERAL}”`,
      `-${LITERAL}`,
      `secret:${LITERAL}`,
      `secret:switch ${LITERAL}`,
    ].map((typed) => `${ADD} --password ${typed}`),
    ...[`--password=${LITERAL}`, `—password ${LITERAL}`, `--pasword ${LITERAL}`, `-p${LITERAL}`, LITERAL].map(
      (typed) => `${ADD} ${typed}`,
    ),
    `/hid fabric add --password ${LITERAL}`,
    `/hid fabric add password=${LITERAL}`,
    `/hid fabric add fabric-c --user admin:${LITERAL}`,
    `/hid fabric add fabric-c --address admin:${LITERAL}@198.51.100.23`,
    `/hid fabric update --password secret:${LITERAL}`,
    `/hid snmp update noc --community ${LITERAL} --yes`,
    `/hid user password sysadmin ${LITERAL}`,
    `/hid user password ${LITERAL}`,
  ];
  for (const line of lines) expect(await ask(first, line), line).toContain('so change it');
  expect(await ask(unlinked, `${ADD} --password ${LITERAL}`)).toContain('so change it');
  expect([first.modal, hid.writes()]).toEqual([undefined, []]);
  await expectNoLeak();
});

test('a name cannot leave the folder, and a form offers only the names inside it', async () => {
  const { ask, form, first, folder, hid, secretFile, expectNoLeak } = await start();
  const outside = join(folder, 'outside');
  await writeFile(outside, 'outside-planted');
  await symlink(outside, secretFile('way-out'));
  await symlink(secretFile('switch'), secretFile('alias'));
  await mkdir(secretFile('inner'));

  for (const name of [
    '../outside',
    '..',
    '.',
    outside,
    '..\\outside',
    '..%2Foutside',
    'inner/../switch',
    'inner',
    'way-out',
  ]) {
    expect(await ask(first, `${ADD} --password secret:${name}`), name).toMatch(/^⚠️.*HIDBOT_SECRETS_DIR/);
  }
  const modal = await form(first, ADD);
  expect(await modal.search('Password', '')).toEqual([...Object.keys(SECRETS), 'alias'].sort());
  expect(await modal.search('Password', LITERAL)).toEqual([]);
  await modal.choose('Password', 'alias');
  await modal.submit();
  expect(textOf(modal)).toMatch(/Plan: Add fabric fabric-c.*secret:alias/s);
  expect(hid.writes()).toEqual([]);
  await expectNoLeak();
});

test('nothing is sent if the file is emptied, or replaced by a link out, while the request waits', async () => {
  const { request, click, pass, first, second, folder, hid, secretFile, expectNoLeak } = await start();
  const linked = await request(first, `${ADD} --password secret:switch`);
  const emptied = await request(first, '/hid snmp update noc --community secret:fresh');
  await writeFile(join(folder, 'outside'), 'outside-planted');
  await rm(secretFile('switch'));
  await symlink(join(folder, 'outside'), secretFile('switch'));
  await writeFile(secretFile('fresh'), '\n');
  for (const card of [linked, emptied]) await click(second, card, 'Approve');
  await pass();

  expect(textOf(linked)).toContain('has no secret of that name');
  expect(textOf(emptied)).toContain('The secret fresh is empty');
  expect(hid.writes()).toEqual([]);
  await expectNoLeak();
});

const pathsAskedOf = ({ hid }: Pick<World, 'hid'>) => hid.requests.map(({ path }) => path);

test('a secret is refused in a command, a DM, a mention and a thread, whatever the line would have run', async () => {
  const world = await start({ hid: { dialect: 'current' }, settings: { HIDBOT_RATE_LIMIT: '1000' } });
  const { ask, say, request, first, slack, channel, hid, expectNoLeak } = world;
  const card = await request(first, '/hid volume delete ora_old');
  const secrets = [`password=${LITERAL}`, `admin:${LITERAL}@svp.example.com`, SECRETS.array, hid.account.password];

  for (const secret of [...secrets, slack.botToken, slack.appToken]) {
    const lines = [secret, `${secret} oops`, `volume show ${secret}`, `volume create ${secret}`];
    for (const line of [...lines, `volume lock ora_tmp1 --reason "see ${secret}" --yes`]) {
      await world.pass(1);
      expect(await ask(first, `/hid ${line}`), line).toContain('so change it');
      expect(textOf(await say(first, line, slack.dmWith(first))), line).toMatch(/so change it.*Delete your message/);
    }
    expect(textOf(await say(first, `@hidbot ${secret}`))).toContain('so change it');
    expect(textOf(await say(first, `@hidbot cancel --why ${secret}`, channel, { thread: card }))).toContain(
      'so change it',
    );
  }
  await ask(first, '/hid find harmless');
  expect(pathsAskedOf(world).join()).toContain('harmless');
  expect(pathsAskedOf(world).join()).not.toMatch(/planted|password|xoxb|xapp/i);
  expect(await ask(first, '/hid audit list --match secret:array')).toContain('Typed the value of secret:array');
  await expectNoLeak();
});

test("a secret is refused in a form's text, in a search of its lists, and as the reason for a rejection", async () => {
  const world = await start({ hid: { dialect: 'current' } });
  const { form, request, click, clock, first, second, expectNoLeak } = world;
  for (const secret of [SECRETS.array, `pwd=${LITERAL}`]) {
    const modal = await form(first, '/hid volume delete');
    expect(await modal.search('Volumes', secret)).toEqual([]);
    await modal.choose('Volumes', 'ora_old');
    await modal.fill('Reason', `see ${secret}`);
    await modal.submit();
    expect(JSON.stringify(modal.errors)).toMatch(/reason.*so change it/i);
    await modal.fill('Reason', 'keep');
    await modal.submit();
    expect(textOf(modal)).toContain('Plan: Delete ora_old');
    await modal.close();
    await clock.settle();
  }

  const card = await request(second, '/hid volume delete ora_old');
  await click(first, card, 'Reject');
  await first.modal?.fill('Reason', SECRETS.nas);
  await first.modal?.submit();
  expect(JSON.stringify(first.modal?.errors)).toContain('so change it');
  expect(card.text).toMatch(/^Awaiting approval/);
  expect(pathsAskedOf(world).join()).not.toContain('planted');
  await expectNoLeak();
});

test('someone with no access gets the same answer for a right guess and a wrong one, and neither is repeated', async () => {
  const { ask, slack, unlinked, expectNoLeak } = await start({ settings: { HIDBOT_RATE_LIMIT: '1000' } });
  const guest = slack.addPerson({ name: 'visitor' });
  guest.profile.guest = true;
  const lines = ['%', '% oops', 'whoami %', 'help %', 'volme show %', 'volume delete a,%', 'pool list --%', `${ADD} %`];
  for (const person of [unlinked, guest]) {
    for (const line of lines) {
      const wrong = await ask(person, `/hid ${line.replace('%', 'array-guessed-9Zk')}`);
      expect(wrong).not.toContain('guessed');
      expect(await ask(person, `/hid ${line.replace('%', SECRETS.array)}`), line).toBe(wrong);
    }
  }
  await expectNoLeak();
});

test('a bare word that finds nothing is not repeated, logged or stored, and one that finds something is', async () => {
  const { say, pass, first, slack, expectNoLeak } = await start({ hid: { dialect: 'current' } });
  const dm = slack.dmWith(first);
  for (const word of [LITERAL, 'planted', 'planted*9', 'planted1..planted9', 'Planted!2.x', `${LITERAL} --csv`]) {
    const answer = await say(first, word, dm);
    await pass(2);
    expect([textOf(answer), buttonsOf(answer)], word).toEqual([expect.stringMatching(/^No matches for that word/), []]);
  }
  expect(textOf(await say(first, '-planted', dm))).toContain('That is not a command');
  await expectNoLeak();

  const found = await say(first, 'ora_old', dm);
  expect(textOf(found)).toMatch(/^Matches for "ora_old"/);
  expect(buttonsOf(found)).toContain('Refresh');
  expect(buttonsOf(await say(first, 'gold-1', dm))).toContain('Pool show gold-1');
});
