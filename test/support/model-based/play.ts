import { expect } from 'vitest';
import type { ReceivedRequest } from '../../../src/sandbox/hid/api/listener.ts';
import type { Message } from '../../../src/sandbox/slack/stand-in.ts';
import { holdNextRequest } from '../held-request.ts';
import { buttonsOf, startWorld, textOf } from '../world.ts';
import { APPROVAL_LASTS, type Click, clicked, PLAN_LASTS, possibleAfter, type State, type Terms } from './rules.ts';
import { ADMINISTRATORS, ENGINEER, type Script, type StopKind } from './script.ts';
import { CLOSURES, subscribedChannel } from './slack.ts';
import { watchStops } from './stops.ts';

const GiB = 2 ** 30;
const SECOND = 1000;
const MINUTE = 60 * SECOND;
const FREEZE_LASTS = 5 * MINUTE;
/** A poll for alerts, and then the minute in which a message must find its way to someone. */
const NEWS_TAKES = 2 * MINUTE;
/** Timers know nothing of a step of the wall clock, and an idle bot looks at it this often. */
const STEP_NOTICED_AFTER = 30 * SECOND;

/** A cancel is refused once the only call is on its way, so it cannot come during the sign-in. */
export const LAST_MOMENTS = [
  ...(['freeze', 'lock', 'unlink'] as const).map((stop) => ({ stop, during: 'sign-in' })),
  ...(['freeze', 'lock', 'unlink', 'unlink of the approver', 'cancel'] as const).map((stop) => ({
    stop,
    during: 'last checks',
  })),
];

/** What all the runs share. Closures and last moments are taken in turn, so that a few runs meet them all. */
export interface Coverage {
  reached: Set<string>;
  closures: number;
  lastMoments: number;
}

interface Asked extends Terms {
  id: string;
  verb: string;
  /** Each request has a volume of its own, so that every write in HID can be traced to one. */
  label: string;
  path: string;
  plan: Message;
  possible: State[];
  /** Its reply was lost while the bot's clock was off, when no job's time can be matched to the call. */
  untraceable?: boolean;
}

const owns = ({ label, path }: Asked, write: ReceivedRequest) =>
  write.path === path || JSON.stringify(write.body ?? '').includes(label);
const isIn = ({ possible }: Asked, ...phases: string[]) => possible.every(({ phase }) => phases.includes(phase));

/** Plays a script against the bot, and compares what HID and Slack saw with what the rules allow. */
export async function play(approvals: number, script: Script, coverage: Coverage) {
  const world = await startWorld({
    settings: {
      HIDBOT_APPROVALS: String(approvals),
      HIDBOT_APPROVAL_TTL: `${APPROVAL_LASTS / MINUTE}m`,
      HIDBOT_ALERT_INTERVAL: '1m',
    },
  });
  const { hid, slack, clock, security } = world;
  const { reached } = coverage;
  const cast = [
    world.first,
    world.second,
    world.unlinked,
    await world.linkedPerson('storage-admin-3', 'san-ops'),
    await world.linkedPerson(ENGINEER, '--requester'),
  ];
  /** Subscribes, freezes, locks and cancels, and is never unlinked. */
  const operator = await world.linkedPerson('operator', 'san-ops');
  const room = await subscribedChannel(world, operator, reached);
  const stops = watchStops(world);
  const named = (name: string) => cast.find((person) => person.name === name);
  const linked = new Set([...ADMINISTRATORS, ENGINEER]);
  /** A card in one of these stays as it was when its reader lost their access. */
  const dmsOfUnlinked = new Set<string>();
  const asked: Asked[] = [];
  // Made beforehand, so that none of them takes the id of one that was deleted.
  const volumes = script
    .filter(([kind]) => kind === 'ask' || kind === 'stopAtLastMoment')
    .map((_, n) => hid.addVolume({ label: `v${n}x`, pool: 'bronze-1', size: GiB }));
  /** The faults that HID's next writes will meet, by method. */
  const hidFaults: Record<string, string[]> = { POST: [], DELETE: [] };
  let writesSeen = 0;
  let frozenUntil = 0;

  /** A call that HID turned away for its token did no work. */
  const acceptedWrites = () => hid.writes().filter(({ status }) => status !== 401);
  const writesOf = (request: Asked) => acceptedWrites().filter((write) => owns(request, write));
  const clockError = () => clock.now() - clock.monotonic();
  const moment = () => ({
    now: clock.now(),
    frozen: clock.now() < frozenUntil,
    administrators: new Set([operator.name, ...ADMINISTRATORS.filter((name) => linked.has(name))]),
    mayAsk: linked,
  });

  function compareWrites() {
    stops.check();
    for (const write of hid.writes().slice(writesSeen)) {
      writesSeen++;
      const request = asked.find((each) => owns(each, write));
      expect(request, `${write.method} ${write.path} was asked for`).toBeDefined();
      if (hidFaults[write.method].shift() === 'lose-reply' && clockError() !== 0) request.untraceable = true;
    }
    for (const request of asked) {
      const allowed = possibleAfter(request.possible, request, [], moment());
      const { length } = writesOf(request);
      const wasHeld = isIn(request, 'agreed');
      request.possible = allowed.filter(({ phase }) => length === (phase === 'sent' ? 1 : 0));
      expect(request.possible, `${length} writes for ${request.label}: ${JSON.stringify(allowed)}`).not.toEqual([]);
      if (wasHeld && length === 1) reached.add('held by a freeze, then sent');
    }
  }

  /** Moves the bot's wall clock on by `ms`, in whichever way `move` does. */
  async function elapse(ms: number, move: (ms: number) => unknown = (by) => clock.advance(by)) {
    if (clock.now() + ms >= frozenUntil) stops.lift('freeze');
    await move(ms);
  }

  async function pass(ms: number) {
    await elapse(ms);
    compareWrites();
  }

  /** The states that a card of the request may truthfully show once it has ended. */
  function endingsOf(request: Asked) {
    const [write] = writesOf(request);
    const volume = hid.volume(request.label);
    const done = { create: Boolean(volume), expand: volume?.size === 2 * GiB, delete: !volume }[request.verb];
    if (!write) expect(done).toBe(false);
    const outcome = write?.status === undefined ? 'Outcome unknown' : done ? 'Succeeded' : 'Failed';
    const outcomes = request.untraceable ? [outcome, 'Outcome unknown'] : [outcome];
    return request.possible.flatMap(({ phase }) => (phase === 'sent' ? outcomes : [phase]));
  }
  const stateOn = ({ text }: Message) => text.split(':')[0];

  /** Every firing alert and ended change has reached a person, however the channel stands. */
  async function checkNewsReachedSomeone() {
    const ended = asked.filter((request) =>
      isIn(request, 'sent', 'Cancelled', 'Rejected', 'Expired', 'Stale', 'Failed'),
    );
    await pass(NEWS_TAKES);
    room.checkAlertsReachedSomeone();
    for (const request of ended) {
      const endings = endingsOf(request);
      const dm = slack.dmWith(named(request.requester)).id;
      const dms = dmsOfUnlinked.has(dm) ? [dm, slack.dmWith(security).id] : [dm];
      const cards = room.cardsOf(request.id).filter(({ channel }) => dms.includes(channel) || !channel.startsWith('D'));
      const telling = cards.filter((card) => endings.includes(stateOn(card)));
      const about = `the end of ${request.label} (${endings}) has reached a person, by one of [${cards.map(stateOn)}]`;
      expect(telling.length, about).toBeGreaterThan(0);
      if (telling.every(({ channel }) => channel === dm))
        reached.add(`ending by DM, channel ${room.closure() ? 'closed' : 'open'}`);
    }
  }

  async function press(request: Asked, { action, by }: Click) {
    const card = room.cardToDecideOn(request.id);
    const [message, label] = {
      confirm: [request.plan, 'Confirm'],
      approve: [card, 'Approve'],
      reject: [card, 'Reject'],
      withdraw: by === request.requester ? [request.plan, 'Cancel'] : [card, 'Withdraw'],
    }[action] as [Message, string];
    await named(by).click(message, label, { stale: true });
  }

  /** Each does whatever needs HID, and gives the step that makes the stop, which does not. */
  const prepareStop: Record<StopKind, (request: Asked) => Promise<() => Promise<void>>> = {
    freeze: async () => handlers.freeze,
    unlink: async (request) => () => handlers.unlink(request.requester),
    'unlink of the approver': async (request) => () => handlers.unlink(request.possible[0].approvers[0]),
    async lock(request) {
      const plan = await world.type(operator, `/hid volume lock ${request.label}`);
      return async () => {
        request.locked = request.verb === 'delete';
        const forbids = (write: ReceivedRequest) => request.locked && owns(request, write);
        await stops.confirm('lock', operator, () => operator.click(plan, 'Confirm'), forbids);
      };
    },
    cancel: async (request) => async () => {
      const cancel = () => operator.type(world.channel, `/hid change cancel ${request.id}`);
      await stops.confirm('cancel', operator, cancel, (write) => owns(request, write));
      request.possible = request.possible.map((state) =>
        clicked(state, request, { action: 'withdraw', by: operator.name }, moment()),
      );
    },
  };

  const handlers = {
    async ask({ verb, by, uncheckable }) {
      const volume = volumes.pop();
      const label = verb === 'create' ? `new_${volume.label}` : volume.label;
      const rest = { create: '--size 1G --pool bronze-1', expand: '--size +1G', delete: '' }[verb];
      const plan = await world.type(named(by), `/hid volume ${verb} ${label} ${rest}`, room.placeToAsk());
      const allowed = linked.has(by) && !(by === ENGINEER && verb === 'delete') && !moment().frozen;
      expect(buttonsOf(plan).includes('Confirm'), textOf(plan)).toBe(allowed);
      if (!allowed) return;

      const id = /"value":"([^"]+)"/.exec(JSON.stringify(plan.blocks.at(-1)))[1];
      const path = `/v1/storage-systems/${volume.systemId}/volumes/${volume.id}`;
      const blind = uncheckable && verb !== 'create';
      if (blind) hid.inject({ method: 'GET', path: new RegExp(`${path}$`), times: Infinity, fault: { status: 503 } });
      asked.push({
        ...{ id, verb, label, path, plan, requester: by, uncheckable: blind, locked: false },
        approvals: by === ENGINEER ? 1 : verb === 'delete' ? approvals : 0,
        possible: [{ phase: 'planned', approvers: [], deadline: clock.now() + PLAN_LASTS }],
      });
    },

    async click({ back, clicks }: { back: number; clicks: Click[] }) {
      // Most clicks go to a request that is still open, and the rest to one of the last few, however it stands.
      const open = asked.findLast(({ possible }) => ['planned', 'awaiting'].includes(possible[0].phase));
      const request = back === 0 ? open : asked.at(-back);
      if (!request) return;
      const hadButtons = room.cardToDecideOn(request.id) !== undefined;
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
      if (!linked.delete(name)) return;
      dmsOfUnlinked.add(slack.dmWith(named(name)).id);
      const restsOnThem = ({ requester, possible }: Asked) =>
        requester === name || possible.every(({ approvers }) => approvers.includes(name));
      await stops.confirm(
        `unlink of ${name}`,
        security,
        () => security.type(world.channel, `/hid access unlink @${name}`),
        (write) => asked.some((request) => owns(request, write) && restsOnThem(request)),
      );
    },
    /** Someone whose word a waiting request rests on. */
    async unlinkParty() {
      const request = asked.findLast(({ possible }) => possible[0].phase === 'awaiting');
      if (request) await handlers.unlink(request.possible[0].approvers[0] ?? request.requester);
    },
    async relink() {
      for (const name of [...ADMINISTRATORS, ENGINEER].filter((each) => !linked.has(each))) {
        const group = name === ENGINEER ? '--requester' : 'san-ops';
        stops.lift(`unlink of ${name}`);
        expect(await world.ask(security, `/hid access link @${name} ${group}`)).toContain('Done');
        linked.add(name);
      }
    },

    async freeze() {
      const line = `/hid freeze on --until ${FREEZE_LASTS / MINUTE}m --reason audit --yes`;
      frozenUntil = Math.max(frozenUntil, clock.now() + FREEZE_LASTS);
      await stops.confirm(
        'freeze',
        operator,
        () => operator.type(world.channel, line),
        () => true,
      );
    },
    async endFreeze() {
      if (!moment().frozen) return;
      stops.lift('freeze');
      expect(await world.ask(operator, '/hid freeze off --yes')).toMatch(/^Confirmed/);
      frozenUntil = 0;
    },
    async lock() {
      const request = asked.findLast((each) => isIn(each, 'planned', 'awaiting', 'agreed') && each.verb === 'delete');
      if (request && !request.locked && !request.uncheckable) await (await prepareStop.lock(request))();
    },
    async cancel() {
      const request = asked.findLast((each) => isIn(each, 'awaiting', 'agreed'));
      if (request) await (await prepareStop.cancel(request))();
    },

    /** Takes a delete to its last approval, and makes a stop while HID keeps the bot waiting on the way to the call. */
    async stopAtLastMoment() {
      await handlers.relink();
      await handlers.endFreeze();
      await pass(3 * SECOND);
      const [requester, ...approvers] = ADMINISTRATORS.slice(0, approvals + 1);
      const last: Click = { action: 'approve', by: approvers.pop() };
      await handlers.ask({ verb: 'delete', by: requester, uncheckable: false });
      const request = asked.at(-1);
      await handlers.click({ back: 1, clicks: [{ action: 'confirm', by: requester }] });
      await pass(3 * SECOND);
      if (!room.cardToDecideOn(request.id)) return;
      await handlers.click({ back: 1, clicks: approvers.map((by) => ({ action: 'approve', by })) });

      const { stop, during } = LAST_MOMENTS[coverage.lastMoments % LAST_MOMENTS.length];
      const makeStop = await prepareStop[stop](request);
      const signsIn = during === 'sign-in';
      const disarm = hid.inject({
        method: 'DELETE',
        path: request.path,
        times: Number(signsIn),
        fault: { status: 401 },
      });
      const held = signsIn
        ? holdNextRequest(hid, 'POST', '/tokens')
        : holdNextRequest(hid, 'GET', new RegExp(`${request.path}$`));
      try {
        await press(request, last);
        request.possible = request.possible.map((state) => clicked(state, request, last, moment()));
        // A fault that was armed earlier can take the call instead, and then nothing is held.
        if (!(await Promise.race([held.arrived, clock.settle()]))) return;
        await makeStop();
        // A change whose call has been turned away once is past waiting, and can only fail.
        if (hid.writes().some((write) => owns(request, write)))
          request.possible = request.possible.map((state) => ({ ...state, phase: 'Failed' }));
        reached.add(`${stop} during the ${during}`);
        coverage.lastMoments++;
      } finally {
        disarm();
        held.release();
      }
    },

    hidFault(kind: string) {
      if (kind === 'fail the job') return hid.failNextJob({ cause: 'The array is busy.' });
      const fault = kind === 'refuse' ? { status: 400 } : (kind as 'reset' | 'lose-reply');
      for (const [method, armed] of Object.entries(hidFaults)) {
        hid.inject({ method, path: '/volumes', fault });
        armed.push(kind);
      }
    },
    slackFault: ({ method, times }) => room.refuseMessages(method, times),
    losePost: () => slack.inject({ method: 'chat.postMessage', fault: 'lose-reply' }),
    closeChannel() {
      if (room.closure()) return;
      room.close(CLOSURES[coverage.closures++ % CLOSURES.length]);
      room.failPart();
    },
    async openChannel() {
      if (!room.closure()) return;
      await checkNewsReachedSomeone();
      room.open();
    },
    failPart: room.failPart,
    repairPart: room.repairPart,

    async setClockError(error: number) {
      const step = error - clockError();
      await elapse(step, (ms) => clock.step(ms));
      if (step > 0) await elapse(STEP_NOTICED_AFTER);
      if (step !== 0) reached.add(`clock stepped ${step > 0 ? 'forward' : 'back'}`);
    },
    wait: (ms: number) => elapse(ms, () => clock.jump(ms)),
    restart: () => world.restart(),
  };

  for (const [kind, how] of script) {
    await handlers[kind](how);
    await pass(3 * SECOND);
  }
  await handlers.openChannel();
  await handlers.endFreeze();
  await pass(3 * SECOND);
  await handlers.wait(PLAN_LASTS);
  await pass(30 * SECOND);
  await checkNewsReachedSomeone();

  for (const request of asked) {
    // A line that only says where to look is left in place of a card that Slack refused.
    const cards = room.cardsOf(request.id).filter(({ text }) => !text.startsWith('Slack would not take'));
    const places = cards.map(({ channel }) => channel);
    expect(places, `one card of ${request.label} in each place`).toEqual([...new Set(places)]);
    const keptUp = cards.filter(({ channel }) => !dmsOfUnlinked.has(channel));
    const shown = cards.length > 0 ? (keptUp.length > 0 ? keptUp : cards).map(stateOn) : ['No card'];
    const titles = { planned: 'No card', dropped: 'No card', awaiting: 'Awaiting approval' };
    const truthful = endingsOf(request).map((ending) => titles[ending] ?? ending);
    expect(new Set(shown).size, `the cards of ${request.label} agree: ${shown}`).toBe(1);
    expect(truthful, request.label).toContain(shown[0]);

    const sent = writesOf(request).length > 0;
    const why = cards[0] && /who (asked|approved)|has been locked|Stopped by/.exec(textOf(cards[0]));
    reached.add(`${shown[0]}, ${sent ? 'sent' : 'unsent'}`);
    if (why) reached.add(`${shown[0]}: ${why[0]}`);
    if (sent) reached.add(request.requester === ENGINEER ? 'self-service' : `${request.approvals} approvals`);
  }
  await world.stop();
}
