import { expect } from 'vitest';
import type { Volume } from '../../../../src/sandbox/hid/state/estate.ts';
import type { Message, Person } from '../../../../src/sandbox/slack/stand-in.ts';
import { buttonsOf, startWorld, textOf } from '../../world.ts';
import { openHidConsole } from './console.ts';
import {
  DAY,
  HOUR,
  isLeftAlone,
  MINUTE,
  noticePeriodOf,
  type Retired,
  type Retirement,
  rulesBrokenByDelete,
} from './rules.ts';
import type { SAVES, Step } from './script.ts';
import { startTimeline } from './timeline.ts';
import { undoableChanges } from './undo.ts';
import { watchWrites } from './writes.ts';

/** For a small job to end and for Slack to show it, and for the bot to catch up after an outage. */
const A_MOMENT = 15_000;
const CATCHING_UP = 5 * MINUTE;
/** Once all is well: the longest wait, and then the longest fresh notice, with room to spare. */
const ALL_ENDS_WITHIN = 3 * DAY;

export interface Violation {
  rule: string;
  detail: string;
}

type Handlers = { [Kind in Step['do']]: (step: Extract<Step, { do: Kind }>) => unknown };

const hasEnded = ({ card }: Retirement) => !/^(Awaiting|Waiting|Starting|Running)/.test(card.text);
const isAccepted = (answer?: Message) => answer !== undefined && /^\W*(Confirmed|Stopped)/.test(textOf(answer));

/** Plays a script against the bot, and gives the rules that it broke. What the script met is added to `reached`. */
export async function play(dialect: '2015' | 'current', script: Step[], reached = new Set<string>()) {
  const world = await startWorld({ hid: { dialect }, settings: { HIDBOT_ALERT_INTERVAL: '6h' } });
  const { hid, slack, clock, first: requester, second: approver } = world;
  const timeline = startTimeline(world);
  const hidConsole = openHidConsole(world, timeline);
  const undoable = undoableChanges(world, hidConsole);
  const retirements: Retirement[] = [];
  const bin: Retired[] = [];
  const violations: Violation[] = [];
  const writtenTo = new Set<Volume>();
  /** The volumes of undo buttons, which one of them deletes. */
  const outsideTheBin = new Set<Volume>();
  const began = clock.now();
  const violate = (rule: string, detail: string) =>
    violations.push({ rule, detail: `${detail}, at minute ${Math.round((clock.now() - began) / MINUTE)}` });

  slack.onChange(({ kind, message }) => {
    if (kind === 'posted' && buttonsOf(message).includes('Recover'))
      retirements.find(({ card }) => card.ts === message.threadTs)?.notices.push(clock.now());
  });

  watchWrites(world, (volume, { method, path }) => {
    writtenTo.add(volume);
    if (hidConsole.strangers.has(volume))
      return violate(
        `${method === 'DELETE' ? 'deleted' : 'wrote to'} another volume with the id`,
        `${path}, ${volume.label}`,
      );
    if (method !== 'DELETE' || outsideTheBin.has(volume)) return;
    const retired = bin.find((each) => each.volume === volume);
    for (const rule of rulesBrokenByDelete(retired, clock.now(), timeline.troubles)) violate(rule, volume.label);
    const { agreedAt, wait } = retired.retirement;
    reached.add(clock.now() < agreedAt + wait + 5 * MINUTE ? 'deleted on time' : 'deleted after waiting again');
    if (wait > DAY) reached.add('deleted after a reminder');
  });

  async function untilAllIsWell() {
    if (timeline.presentTroubles().length === 0) return;
    await timeline.untilAllIsWell();
    await timeline.pass(CATCHING_UP);
  }

  /** One that is still there, and whose retirement has not ended. */
  function inBin(back: number) {
    const waiting = bin.filter(({ volume, retirement }) => hidConsole.exists(volume) && !hasEnded(retirement));
    return waiting.at(-1 - (back % waiting.length));
  }

  function meet(what: string) {
    reached.add(what);
    for (const trouble of timeline.presentTroubles()) reached.add(`${what.split(':')[0]} while ${trouble}`);
  }

  const confirmed = async (person: Person, answer?: Message) =>
    answer && buttonsOf(answer).includes('Confirm') ? world.click(person, answer, 'Confirm') : answer;
  const command = async (line: string) => confirmed(approver, await world.type(approver, `/hid ${line}`));

  function requireAccepted(stop: string, answer: Message | undefined, accepted = isAccepted(answer)) {
    if (!accepted)
      violate('a stop was refused', `${stop} while [${timeline.presentTroubles()}]: ${answer && textOf(answer)}`);
  }

  /** Its answer is the card itself, which Slack may not be taking, so only a refusal is looked for. */
  async function withdraw(person: Person, { card }: Retirement) {
    const answer = await world.click(person, card, 'Withdraw', { stale: true });
    return { answer, accepted: answer === undefined || isAccepted(answer), savesAll: true };
  }

  const saves: Record<
    (typeof SAVES)[number],
    (retired: Retired) => Promise<{ answer?: Message; accepted?: boolean; savesAll?: boolean }>
  > = {
    async Recover({ retirement: { card } }) {
      const notice = slack.thread(card).findLast((reply) => buttonsOf(reply).includes('Recover'));
      return { answer: await confirmed(requester, await world.click(requester, notice, 'Recover')), savesAll: true };
    },
    'volume recover': async ({ volume }) => ({ answer: await command(`volume recover ${volume.label}`) }),
    'volume lock': async ({ volume }) => ({ answer: await command(`volume lock ${volume.label}`) }),
    "requester's Withdraw": ({ retirement }) => withdraw(requester, retirement),
    "approver's Withdraw": ({ retirement }) => withdraw(approver, retirement),
  };

  const handlers: Handlers = {
    async retire({ volumes: count, attached, wait }) {
      await untilAllIsWell();
      const volumes = Array.from({ length: count }, hidConsole.addVolume);
      const labels = volumes.map(({ label }) => label);
      for (const label of attached ? labels : []) hid.attach(label, 'db-1');
      const answer = await world.type(requester, `/hid volume retire ${labels.join(' ')} --for ${wait}m --yes`);
      // A new volume can have the id of a retired one that was removed at the console.
      if (!textOf(answer).startsWith('Sent for approval'))
        return violate('a new volume could not be retired', textOf(answer));
      await timeline.pass(3000);
      const card = world.card();
      // A host goes on writing until the detach, which is no reason to keep its volume.
      for (const label of attached ? labels : []) hid.changeUsedSpace(label, 2 ** 30);
      const retirement = { card, agreedAt: clock.now(), wait: wait * MINUTE, notices: [] };
      retirements.push(retirement);
      for (const volume of volumes)
        bin.push({ retirement, volume, asDetached: { ...volume }, attachments: [], edits: [], attemptsToSave: [] });
      await world.click(approver, card, 'Approve');
      await timeline.pass(A_MOMENT);
      expect([card.text, retirement.notices.length > 0]).toEqual([expect.stringMatching(/^Waiting/), true]);
    },

    pass: ({ minutes }) => timeline.pass(minutes * MINUTE),

    async approach({ moment, before }) {
      const retirement = retirements.findLast((each) => !hasEnded(each));
      if (!retirement) return;
      const period = noticePeriodOf(retirement);
      const deadline = Math.max(retirement.agreedAt + retirement.wait, retirement.notices.at(-1) + period);
      const time = moment === 'reminder' ? deadline - period : deadline;
      await timeline.pass(Math.max(0, time - before * MINUTE - clock.now()));
    },

    async outage({ of, minutes }) {
      await timeline.outage(of, minutes * MINUTE);
      for (const { agreedAt, wait } of retirements.filter((each) => !hasEnded(each))) {
        const left = agreedAt + wait - clock.now();
        if (left > 0 && left < minutes * MINUTE) reached.add(`${of} across a deadline`);
        if (left > DAY && left - DAY < minutes * MINUTE && of.startsWith('Slack')) reached.add('a reminder is delayed');
      }
    },

    restart: () => timeline.canReachBot() && timeline.outage('bot down', 0),

    async freeze({ minutes }) {
      if (!timeline.canReachBot()) return;
      meet('freeze');
      requireAccepted('freeze on', await command(`freeze on --until ${minutes}m --reason audit`));
      timeline.troubles.push({ kind: 'freeze', from: clock.now(), to: clock.now() + minutes * MINUTE });
    },

    edit({ volume, how }) {
      const retired = inBin(volume);
      if (!retired) return;
      meet(`edit: ${how}`);
      retired.edits.push(how);
      hidConsole.edit(retired, how);
    },

    reuse({ volume, as }) {
      const retired = inBin(volume);
      if (!retired) return;
      meet(`edit: reuse the id under the ${as.name} name`);
      retired.edits.push('reuse');
      hidConsole.reuseIdOf(retired.volume, as);
    },

    async save({ volume, how }) {
      const retired = inBin(volume);
      if (!retired || !timeline.canReachBot()) return;
      meet(`save: ${how}`);
      const { answer, accepted, savesAll } = await saves[how](retired);
      // One that is safe already may be turned away for that reason.
      if (isLeftAlone(retired)) requireAccepted(how, answer, accepted);
      const meant = savesAll ? bin.filter(({ retirement }) => retirement === retired.retirement) : [retired];
      for (const each of meant) each.attemptsToSave.push(how);
    },

    /** Whoever presses the button agrees to all that follows without reading it. */
    async undo({ button, reuse }) {
      await untilAllIsWell();
      const [volume, message] = await undoable[button]();
      outsideTheBin.add(volume);
      writtenTo.delete(volume);
      if (reuse?.when === 'before the click') hidConsole.reuseIdOf(volume, reuse.as);
      const plan = await world.click(requester, message, button.split(',')[0]);
      if (reuse?.when === 'before Confirm') hidConsole.reuseIdOf(volume, reuse.as);
      await confirmed(requester, plan);
      await timeline.pass(3000);
      if (buttonsOf(world.card()).includes('Approve')) await world.click(approver, world.card(), 'Approve');
      await timeline.pass(A_MOMENT);
      reached.add(`${button}, ${reuse ? 'of a reused id' : 'of the same volume'}`);
      if (!reuse && !writtenTo.has(volume)) violate('an undo button did nothing', `${button}: ${textOf(plan)}`);
    },
  };

  for (const step of script) {
    await handlers[step.do](step as never);
    await timeline.pass(3000);
  }
  await untilAllIsWell();
  for (const end = clock.now() + ALL_ENDS_WITHIN; clock.now() < end && !retirements.every(hasEnded); )
    await timeline.pass(HOUR);
  for (const { volume, retirement } of bin.filter(isLeftAlone))
    if (hidConsole.exists(volume)) violate('a volume that was left alone was never deleted', textOf(retirement.card));

  await world.stop();
  return violations;
}
