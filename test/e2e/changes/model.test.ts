import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/runtime/clock.ts';
import type { Message } from '../../../src/sandbox/slack/stand-in.ts';
import { GiB } from '../../../src/text/sizes.ts';
import { APPROVAL_LASTS, type Click, PLAN_LASTS, possibleAfter, type State, type Terms } from '../../support/model.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const ADMINISTRATORS = ['storage-admin-1', 'storage-admin-2', 'storage-admin-3'];
const ENGINEER = 'engineer';
const STEPS = 130;

const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const oneOf = fc.constantFrom;
const anyone = oneOf(...ADMINISTRATORS, ...ADMINISTRATORS, ENGINEER, 'unlinked');

const click = weighted<Click>(
  [6, fc.record({ action: oneOf('confirm'), by: oneOf('requester') })],
  [12, fc.record({ action: oneOf('approve'), by: anyone })],
  [1, fc.record({ action: oneOf('reject'), by: anyone })],
  [1, fc.record({ action: oneOf('withdraw'), by: oneOf('requester', ...ADMINISTRATORS) })],
);

const ACTIONS = {
  ask: fc.record({
    verb: oneOf('create', 'expand', 'delete', 'delete'),
    by: oneOf(...ADMINISTRATORS, ENGINEER),
    uncheckable: oneOf(true, false, false, false, false),
  }),
  click: fc.record({ back: oneOf(0, 0, 0, 0, 0, 1, 1, 3), clicks: fc.array(click, { minLength: 1, maxLength: 3 }) }),
  unlink: oneOf(...ADMINISTRATORS, ENGINEER),
  unlinkParty: oneOf(null),
  relink: oneOf(null),
  fault: oneOf('lose-reply', 'reset', 'refuse', 'fail the job', 'lose a post'),
  wait: oneOf(3 * MINUTE, 11 * MINUTE),
  restart: oneOf(null),
};
const WEIGHTS = { ask: 9, click: 30, unlink: 1, unlinkParty: 6, relink: 6, fault: 3, wait: 1, restart: 1 };
const script = fc.array(
  weighted(...Object.entries(ACTIONS).map(([kind, how]) => [WEIGHTS[kind], fc.tuple(oneOf(kind), how)] as never)),
  { minLength: STEPS, maxLength: STEPS },
);

interface Asked extends Terms {
  verb: string;
  /** Each request has a volume of its own, so that every write in HID can be traced to one. */
  label: string;
  path: string;
  plan: Message;
  possible: State[];
}

async function play(approvals: number, actions: [string, unknown][], reached: Set<string>) {
  const world = await startWorld({
    settings: {
      HIDBOT_APPROVALS: String(approvals),
      HIDBOT_APPROVAL_TTL: `${APPROVAL_LASTS / MINUTE}m`,
      HIDBOT_ALERT_INTERVAL: '1d',
    },
  });
  const { hid, slack, clock, security } = world;
  const cast = [
    world.first,
    world.second,
    world.unlinked,
    await world.linkedPerson('storage-admin-3', 'san-ops'),
    await world.linkedPerson(ENGINEER, '--requester'),
  ];
  const named = (name: string) => cast.find((person) => person.name === name);
  const linked = new Set([...ADMINISTRATORS, ENGINEER]);
  const asked: Asked[] = [];
  // Made beforehand, so that none of them takes the id of one that was deleted.
  const volumes = actions
    .filter(([kind]) => kind === 'ask')
    .map((_, n) => hid.addVolume({ label: `v${n}x`, pool: 'bronze-1', size: GiB }));

  const cardsOf = ({ label }: Asked) => world.cards().filter(({ text }) => text.includes(label));
  const writesOf = ({ label, path }: Asked) =>
    hid.writes().filter((write) => write.path === path || JSON.stringify(write.body ?? '').includes(label));
  const moment = () => ({
    now: clock.now(),
    administrators: new Set(ADMINISTRATORS.filter((name) => linked.has(name))),
    mayAsk: linked,
  });

  async function press(request: Asked, { action, by }: Click) {
    const person = named(by);
    const [message, label] = {
      confirm: [request.plan, 'Confirm'],
      approve: [cardsOf(request)[0], 'Approve'],
      reject: [cardsOf(request)[0], 'Reject'],
      withdraw: by === request.requester ? [request.plan, 'Cancel'] : [cardsOf(request)[0], 'Withdraw'],
    }[action] as [Message, string];
    await person.click(message, label, { stale: true });
  }

  const handlers = {
    async ask({ verb, by, uncheckable }) {
      const volume = volumes.pop();
      const label = verb === 'create' ? `new_${volume.label}` : volume.label;
      const rest = { create: '--size 1G --pool bronze-1', expand: '--size +1G', delete: '' }[verb];
      const plan = await world.type(named(by), `/hid volume ${verb} ${label} ${rest}`);
      const allowed = linked.has(by) && !(by === ENGINEER && verb === 'delete');
      expect(buttonsOf(plan).includes('Confirm'), textOf(plan)).toBe(allowed);
      if (!allowed) return;

      const path = `/v1/storage-systems/${volume.systemId}/volumes/${volume.id}`;
      const blind = uncheckable && verb !== 'create';
      if (blind) hid.inject({ method: 'GET', path: new RegExp(`${path}$`), times: Infinity, fault: { status: 503 } });
      asked.push({
        ...{ verb, label, path, plan, requester: by, uncheckable: blind },
        approvals: by === ENGINEER ? 1 : verb === 'delete' ? approvals : 0,
        possible: [{ phase: 'planned', approvers: [], deadline: clock.now() + PLAN_LASTS }],
      });
    },

    async click({ back, clicks }: { back: number; clicks: Click[] }) {
      // Most clicks go to a request that is still open, and the rest to one of the last few, however it stands.
      const open = asked.findLast(({ possible }) => ['planned', 'awaiting'].includes(possible[0].phase));
      const request = back === 0 ? open : asked.at(-back);
      if (!request) return;
      const hadButtons = request.approvals > 0 && offered.has(cardsOf(request)[0]);
      const made = clicks
        .map(({ action, by }) => ({ action, by: by === 'requester' ? request.requester : by }))
        .filter(
          ({ action, by }) => hadButtons || action === 'confirm' || (action === 'withdraw' && by === request.requester),
        );
      const decisions: Click[] = [];
      // Rejecting takes two steps, and it is the second that races with the other clicks.
      for (const each of made) {
        const { modal } = named(each.by);
        if (each.action === 'reject' && !modal) await press(request, each).then(() => clock.settle());
        if (each.action !== 'reject' || (!modal && named(each.by).modal)) decisions.push(each);
      }
      await Promise.all(
        decisions.map(async (each) => {
          if (each.action !== 'reject') return press(request, each);
          await named(each.by).modal.fill('Reason', 'Still in use');
          await named(each.by).modal.submit();
          await named(each.by).modal?.close();
        }),
      );
      await clock.settle();
      request.possible = possibleAfter(request.possible, request, decisions, moment());
    },

    async unlink(name: string) {
      if (linked.delete(name)) expect(await world.ask(security, `/hid access unlink @${name}`)).toMatch(/unlink/i);
    },
    /** Someone whose word a waiting request rests on. */
    async unlinkParty() {
      const request = asked.findLast(({ possible }) => possible[0].phase === 'awaiting');
      if (request) await handlers.unlink(request.possible[0].approvers[0] ?? request.requester);
    },
    async relink() {
      for (const name of [...ADMINISTRATORS, ENGINEER].filter((each) => !linked.has(each))) {
        const group = name === ENGINEER ? '--requester' : 'san-ops';
        expect(await world.ask(security, `/hid access link @${name} ${group}`)).toContain('Done');
        linked.add(name);
      }
    },
    fault(kind: string) {
      if (kind === 'fail the job') return hid.failNextJob({ cause: 'The array is busy.' });
      if (kind === 'lose a post') return slack.inject({ method: 'chat.postMessage', fault: 'lose-reply' });
      const fault = kind === 'refuse' ? { status: 400 } : (kind as 'reset' | 'lose-reply');
      for (const method of ['POST', 'DELETE']) hid.inject({ method, path: '/volumes', fault });
    },
    wait: (ms: number) => clock.jump(ms),
    restart: () => world.restart(),
  };

  /** Cards that have had an Approve button, which a client that is behind can still press. */
  const offered = new Set<Message>();
  slack.onChange(({ message }) => message && buttonsOf(message).includes('Approve') && offered.add(message));

  function compareWrites() {
    for (const request of asked) {
      const allowed = possibleAfter(request.possible, request, [], moment());
      const { length } = writesOf(request);
      request.possible = allowed.filter(({ phase }) => length === (phase === 'sent' ? 1 : 0));
      expect(request.possible, `${length} writes for ${request.label}: ${JSON.stringify(allowed)}`).not.toEqual([]);
    }
    expect(hid.writes()).toHaveLength(asked.flatMap(writesOf).length);
  }

  for (const [kind, how] of actions) {
    await handlers[kind](how);
    await world.pass(3);
    compareWrites();
  }
  clock.jump(PLAN_LASTS);
  await world.pass(150);
  compareWrites();

  for (const request of asked) {
    const [write] = writesOf(request);
    const volume = hid.volume(request.label);
    const done = { create: Boolean(volume), expand: volume?.size === 2 * GiB, delete: !volume }[request.verb];
    const outcome = write?.status === undefined ? 'Outcome unknown' : done ? 'Succeeded' : 'Failed';
    const truthful = request.possible
      .filter(({ phase }) => phase !== 'agreed')
      .map(({ phase }) => (phase === 'dropped' ? [] : [phase === 'sent' ? outcome : phase]));
    const shown = cardsOf(request).map(({ text }) => text.split(':')[0]);
    expect(truthful, request.label).toContainEqual(shown);
    if (!write) expect(done).toBe(false);

    reached.add(`${shown[0] ?? 'No card'}, ${write ? 'sent' : 'unsent'}`);
    if (shown[0] === 'Stale') reached.add(textOf(cardsOf(request)[0]).match(/who (asked|approved)/)[0]);
    if (write) reached.add(request.requester === ENGINEER ? 'self-service' : `${request.approvals} approvals`);
  }
  await world.stop();
}

test('whatever people, time and HID do, every write was agreed and every card is true', async () => {
  const reached = new Set<string>();
  for (const [approvals, numRuns] of [
    [1, 2],
    [2, 3],
  ]) {
    await fc.assert(
      fc.asyncProperty(script, (actions) => play(approvals, actions as never, reached)),
      { seed: approvals, numRuns, endOnFailure: true, unbiased: true },
    );
  }
  // Runs that reached none of these would pass without proving anything.
  expect(reached).toEqual(
    new Set([
      ...['Succeeded', 'Failed', 'Outcome unknown'].map((ending) => `${ending}, sent`),
      ...['No card', 'Cancelled', 'Rejected', 'Expired', 'Stale', 'Failed'].map((ending) => `${ending}, unsent`),
      ...['self-service', '0 approvals', '1 approvals', '2 approvals', 'who asked', 'who approved'],
    ]),
  );
}, 120_000);
