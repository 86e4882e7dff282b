import { expect, test } from 'vitest';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const CREATE = '/hid volume create logs --size 10G --pool gold-1 --attach db-3';

test('a member of a requester group reads, is offered only what they may ask for, and loses it on leaving', async () => {
  const { ask, type, pass, slack, security } = await startWorld({ linkedByCommand: true });
  const engineer = slack.addPerson({ name: 'engineer' });
  const team = slack.addUserGroup({ handle: 'app-team', members: [engineer] });
  await ask(security, '/hid access link @app-team --requester');

  expect(await ask(engineer, '/hid whoami')).toMatch(/You are a requester.*@app-team/s);
  expect(await ask(engineer, '/hid pool list')).toContain('gold-1');
  expect(await ask(engineer, '/hid help')).toContain('/hid volume  list · show · create · attach · expand\n');
  expect(buttonsOf(await type(engineer, '/hid volume show ora_old'))).toEqual(['Attach', 'Expand', 'Refresh', 'Share']);

  team.members = [];
  await pass(31);
  expect(await ask(engineer, '/hid pool list')).toContain('not linked');
});

test.each(['0', '2'])('with HIDBOT_APPROVALS=%s a request needs one Storage Administrator', async (approvals) => {
  const { linkedPerson, request, click, pass, slack, first, hid } = await startWorld({
    settings: { HIDBOT_APPROVALS: approvals },
  });
  const engineer = await linkedPerson('engineer', '--requester');
  const card = await request(engineer, CREATE);
  await pass();
  expect(textOf(card)).toMatch(/Awaiting approval.*Needs: 1 approval from a Storage Administrator/s);
  expect(hid.writes()).toEqual([]);

  await click(first, card, 'Approve');
  await pass();
  const result = slack.thread(card).at(-1);
  expect(result?.pings).toEqual([engineer.id]);
  expect(result && textOf(result)).toMatch(/logs .* db-3 .*Next, rescan on db-3: rescan-scsi-bus.sh && multipath -r/s);
});

test("the result gives the rescan step for each server's operating system", async () => {
  const { linkedPerson, request, click, pass, threadOf, first } = await startWorld();
  const engineer = await linkedPerson('engineer', '--requester');
  const steps = {
    'attach ora_old --to esx-1': 'rescan on esx-1: esxcli storage core adapter rescan --all',
    'expand sql_data1 --size +1G': 'rescan on win-1: Update-HostStorageCache',
    'expand ora_redo1 --size +1G': 'rescan on db-1 and db-2: rescan-scsi-bus.sh -s && multipathd resize map',
  };
  for (const [line, step] of Object.entries(steps)) {
    const card = await request(engineer, `/hid volume ${line}`);
    await click(first, card, 'Approve');
    await pass();
    expect(threadOf(card).at(-1)).toContain(step);
  }
});

test('a requester who is not in the private approval channel still gets the card and the result', async () => {
  const world = await startWorld();
  const { linkedPerson, restart, ask, click, pass, cards, card, threadOf, slack, first, second } = world;
  const engineer = await linkedPerson('engineer', '--requester');
  const approvals = slack.addChannel({ name: 'approvals', private: true, members: [first, second] });
  await restart({ HIDBOT_APPROVAL_CHANNEL: approvals.id });

  expect(await ask(engineer, `${CREATE} --yes`)).toContain('engineer gets a copy of the card where they asked');
  await pass();
  await click(first, card(approvals), 'Approve');
  await pass();
  expect(threadOf(card()).at(-1)).toContain('Next, rescan on db-3');

  await ask(first, '/hid volume delete ora_old --yes');
  await pass();
  expect([cards().length, cards(approvals).length]).toEqual([1, 2]);
});

test('a requester cannot approve their own request after promotion, and it goes stale if they are unlinked', async () => {
  const { linkedPerson, request, click, ask, pass, first, security, hid } = await startWorld();
  const engineer = await linkedPerson('engineer', '--requester');
  const card = await request(engineer, CREATE);

  await ask(security, '/hid access link @engineer san-ops');
  expect(textOf(await click(engineer, card, 'Approve'))).toContain('You cannot approve your own request');
  await ask(security, '/hid access unlink @engineer');
  await click(first, card, 'Approve');
  await pass();
  expect(textOf(card)).toMatch(/Stale.*engineer, who asked for this, is no longer a requester/s);
  expect(hid.writes()).toEqual([]);
});

test('a requester is told at once when no Storage Administrator is linked', async () => {
  const { linkedPerson, ask } = await startWorld({ linked: false });
  expect(await ask(await linkedPerson('engineer', '--requester'), CREATE)).toContain(
    'Nobody can approve this yet: it needs 1 approval from a Storage Administrator',
  );
});
