import { describe, expect, test } from 'vitest';
import { Store } from '../../../src/store/store.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { buttonsOf, startWorld, TRANSPORTS, textOf, type World } from '../../support/world.ts';

const CREATE = '/hid volume create logs --pool gold-1';
const RICH = { when: (json: string) => json.includes('rich_text') };
const ALWAYS = { times: Infinity, fault: { error: 'access_denied' } };

/** Holds HID's next answer about pools until the loading modal is showing, and does something then. */
async function whileLoading(world: World, line: string, meanwhile: () => void) {
  const { hold, release } = releasableHold();
  const asked = () => world.hid.requests.filter(({ path }) => path.includes('storage-pools')).length;
  const before = asked();
  world.hid.inject({ path: 'storage-pools', fault: { hold } });
  const done = world.type(world.first, line);
  await expect.poll(asked, { interval: 5 }).toBeGreaterThan(before);
  world.clock.jump(1000);
  await expect.poll(() => world.first.modal, { interval: 5 }).toBeDefined();
  meanwhile();
  release();
  return done;
}

describe('a view that Slack refuses', () => {
  test.each(TRANSPORTS)('in an ack over %s is drawn plainly, and its plan can be confirmed', async (transport) => {
    const { form, clock, pass, slack, first, hid } = await startWorld({ transport });
    slack.refuseViews(RICH);
    const modal = await form(first, `${CREATE} --size 1G --form`);
    await modal.submit();
    await clock.settle();
    expect(textOf(modal)).toMatch(/Plan: Create logs.*gold-1/s);
    await modal.submit();
    await pass();
    expect(hid.volume('logs')).toBeDefined();
  });

  test('in every layout comes as a message, with the buttons of its plan', async () => {
    const { form, click, clock, slack, first } = await startWorld();
    const modal = await form(first, `${CREATE} --size 1G --form`);
    slack.refuseViews({ error: 'view_too_large' });
    await modal.submit();
    await clock.settle();
    expect(first.ephemerals.map(textOf)).toEqual([expect.stringMatching(/Plan: Create logs.*view_too_large/s)]);
    for (const plan of first.ephemerals) expect(textOf(await click(first, plan, 'Confirm'))).toContain('Confirmed');
  });

  test('does not leave a notice of progress showing', async () => {
    const world = await startWorld();
    const told = await whileLoading(world, CREATE, () =>
      world.slack.refuseViews({ when: (json) => json.includes('"input"') }),
    );
    expect(textOf(told)).toMatch(/would not show this in a window \(invalid_arguments\).*type the whole command/);
    expect(world.first.modal && textOf(world.first.modal)).toContain('Look for a message from hidbot.');
  });

  test('on opening is opened plainly, and one whose reply is lost is found again', async () => {
    const { form, slack, first } = await startWorld();
    slack.refuseViews(RICH);
    expect((await form(first, '/hid export update builds')).value('Folder')).toBe('/builds');
    slack.inject({ method: 'views.open', fault: 'lose-reply' });
    expect((await form(first, CREATE)).value('Name')).toBe('logs');
    expect(first.ephemerals).toEqual([]);
  });

  test('on the Home tab is drawn plainly, then replaced by a notice, then explained in a message', async () => {
    const { clock, slack, first } = await startWorld();
    const home = async () => {
      await first.openHome();
      await clock.settle();
      return first.home && textOf(first.home);
    };
    slack.refuseViews(RICH);
    expect(await home()).toMatch(/Storage Administrator.*Fullest pools/s);
    slack.refuseViews({ when: (json) => json.includes('Fullest pools') });
    expect(await home()).toContain('Slack would not show your Home tab (invalid_arguments).');
    slack.refuseViews();
    await home();
    expect(first.ephemerals.map(textOf)).toEqual([expect.stringContaining('would not show your Home tab')]);
  });
});

describe('when the trigger has expired', () => {
  const expire = ({ slack }: World) => slack.inject({ method: 'views.open', fault: { error: 'expired_trigger_id' } });

  test('Open form keeps what was typed, also across a restart', async () => {
    const world = await startWorld();
    expire(world);
    const offer = await world.type(world.first, CREATE);
    expect(textOf(offer)).toContain('The form did not open in time.');
    await world.restart();
    await world.click(world.first, offer, 'Open form');
    expect(world.first.modal && textOf(world.first.modal)).toMatch(/Name: logs.*gold-1/s);
  });

  test('a click is offered again', async () => {
    const world = await startWorld();
    const card = await world.request(world.first, '/hid volume delete ora_old');
    expire(world);
    await world.click(world.second, await world.click(world.second, card, 'Reject'), 'Open form');
    expect(world.second.modal?.inputs).toEqual(['Reason']);
  });

  test('what may be a secret in the wrong place is neither stored nor repeated', async () => {
    const world = await startWorld({ linked: 'to every role' });
    expire(world);
    const offer = await world.type(world.first, '/hid system add hunter2! --user maintenance');
    expect(buttonsOf(offer)).toEqual(['Open form']);
    const store = await Store.open(world.environment.DATABASE_URL);
    const stored = await store.db.selectFrom('expiring').selectAll().execute();
    await store.close();
    expect(JSON.stringify(stored)).toContain('maintenance');
    expect(JSON.stringify([offer, stored, world.logged])).not.toContain('hunter2');
  });
});

test('an answer refused with an unknown error goes plainly, as an ephemeral, by DM, and at last to the log', async () => {
  const { type, ask, cards, errors, slack, first } = await startWorld();
  slack.inject({ method: 'response_url', fault: { error: 'access_denied' } });
  expect((await type(first, '/hid pool list')).blocks.map(({ type }) => type)).toEqual([
    'section',
    'actions',
    'actions',
  ]);

  slack.inject({ method: 'response_url', ...ALWAYS });
  expect(await ask(first, '/hid pool list')).toContain('gold-1');

  slack.inject({ method: 'chat.postEphemeral', ...ALWAYS });
  await type(first, '/hid pool list');
  expect(cards(slack.dmWith(first)).map(textOf)).toEqual([expect.stringContaining('gold-1')]);

  slack.inject({ method: 'chat.postMessage', ...ALWAYS });
  await type(first, '/hid pool list');
  expect(errors.splice(0)).toEqual([expect.stringContaining('could not be shown')]);
});

describe('an ack stays within what Socket Mode takes', () => {
  test('with 100 shares on offer', async () => {
    const { form, first, hid } = await startWorld();
    for (const { shares } of hid.estate.file.clusters) {
      const models = shares.slice(0, 1);
      for (let n = 0; n < 100; n++)
        shares.push(...models.map((share) => ({ ...share, id: `share-${n}`, name: `${'共有'.repeat(30)}-${n}` })));
    }
    const modal = await form(first, '/hid share delete');
    const offered = await modal.search('Share', '共有');
    expect(offered.length).toBeGreaterThan(30);
    expect(await modal.search('Share', '-99')).toHaveLength(1);
  });

  test('with a plan too large for it', async () => {
    const { form, clock, first, hid } = await startWorld();
    const [before, after] = ['旧', '新'].map((letter) => `# ${letter.repeat(2900)}\n192.0.2.1(ro)`);
    for (const each of hid.estate.file.clusters.flatMap(({ exports }) => exports))
      each.accessConfiguration = `${before}`;
    const modal = await form(first, '/hid export update builds');
    await modal.fill('Clients', `${after}`);
    await modal.click('Advanced');
    await clock.settle();
    await modal.fill('Reason', '由'.repeat(450));
    await modal.submit();
    await clock.settle();
    expect(Buffer.byteLength(JSON.stringify(modal.view))).toBeGreaterThan(20_480);
    expect(textOf(modal)).toContain(after);
  });
});
