import fc from 'fast-check';
import { weighted } from '../script.ts';

export const EDITS = [
  'write',
  'write a page',
  'free space',
  'attach',
  'attach for a while',
  'rename',
  'resize',
  'move',
  'remove',
] as const;
export const SAVES = [
  'Recover',
  'volume recover',
  'volume lock',
  "requester's Withdraw",
  "approver's Withdraw",
] as const;
export const OUTAGES = ['HID down', 'array inaccessible', 'Slack down', 'Slack takes no messages', 'bot down'] as const;
export const UNDOS = ['Attach again', 'Rename back', 'Go on', 'Do it again', 'Do it again, of a delete'] as const;

export type Outage = (typeof OUTAGES)[number];

/** How a volume that is given another's id differs from it, besides being empty. */
export interface Reuse {
  name: 'same' | 'other';
  size: 'same' | 'smaller' | 'larger';
  pool: 'same' | 'other';
}

/** Times are in minutes. A volume is counted back from the latest that was retired. */
export type Step =
  | { do: 'retire'; volumes: number; attached: boolean; wait: number }
  | { do: 'pass'; minutes: number }
  | { do: 'approach'; moment: 'deadline' | 'reminder'; before: number }
  | { do: 'outage'; of: Outage; minutes: number }
  | { do: 'freeze'; minutes: number }
  | { do: 'restart' }
  | { do: 'edit'; volume: number; how: (typeof EDITS)[number] }
  | { do: 'reuse'; volume: number; as: Reuse }
  | { do: 'save'; volume: number; how: (typeof SAVES)[number] }
  | { do: 'undo'; button: (typeof UNDOS)[number]; reuse?: { as: Reuse; when: 'before the click' | 'before Confirm' } };

const oneOf = fc.constantFrom;
const step = (kind: Step['do'], how = {}) => fc.record({ do: oneOf(kind), ...how }) as fc.Arbitrary<Step>;
const some = (steps: fc.Arbitrary<Step>, minLength: number, maxLength: number) =>
  fc.array(steps, { minLength, maxLength });

/** Random choices would take many more scripts to meet every one. */
function inTurn<Item>(items: readonly Item[]) {
  let turn = 0;
  return fc.constant(null).map(() => items[turn++ % items.length]);
}

const volume = oneOf(0, 0, 1, 1, 2, 3);
const reuse = fc.record({
  name: oneOf('same', 'other'),
  size: oneOf('same', 'same', 'smaller', 'larger'),
  pool: oneOf('same', 'same', 'other'),
});

const retire = (...waits: number[]) =>
  step('retire', { volumes: oneOf(1, 2, 3, 3), attached: fc.boolean(), wait: oneOf(...waits) });
const pass = step('pass', { minutes: oneOf(1, 10, 20, 45, 70) });
const approach = (moment: string, ...before: number[]) =>
  step('approach', { moment: oneOf(moment), before: oneOf(...before) });
const lasting = weighted([40, oneOf(15, 25, 40, 75, 130, 200)], [1, oneOf(26 * 60)]);
// The bot tries each message again every few seconds, so a long outage of Slack is slow to play.
const briefly = oneOf(15, 25, 40, 70);
const slackOutage = step('outage', { of: oneOf('Slack down', 'Slack takes no messages'), minutes: briefly });
const freeze = step('freeze', { minutes: lasting });
const trouble = weighted(
  [7, step('outage', { of: oneOf('HID down', 'HID down', 'array inaccessible', 'bot down'), minutes: lasting })],
  [4, slackOutage],
  [2, freeze],
  [1, step('restart')],
);
const edit = weighted(
  [3, step('edit', { volume, how: inTurn([...EDITS, 'attach for a while']) })],
  [1, step('reuse', { volume, as: reuse })],
);
const save = step('save', { volume, how: inTurn(SAVES) });
const undo = step('undo', {
  button: inTurn(UNDOS),
  reuse: fc
    .tuple(reuse, inTurn(['before the click', undefined, 'before Confirm']))
    .map(([as, when]) => when && { as, when }),
});
const anything = weighted([3, edit], [2, save], [2, trouble], [2, pass]);

/** Each kind of outage meets each thing that someone may do during one. */
const outageAndAct = fc.tuple(
  inTurn(OUTAGES).chain((of) => step('outage', { of: oneOf(of), minutes: of.startsWith('Slack') ? briefly : lasting })),
  inTurn([save, edit, freeze]).chain((act) => act),
);

/** Steps in a wholly random order would seldom meet a deadline, so each round leads up to one. */
const round = fc.tuple(
  some(undo, 1, 1),
  weighted<Step[]>(
    [9, fc.tuple(retire(60, 60, 90, 120, 120, 180, 300))],
    [1, fc.tuple(retire(26 * 60), approach('reminder', 10, 1), weighted([1, slackOutage], [1, trouble]))],
  ),
  some(edit, 1, 1),
  some(anything, 0, 2),
  some(approach('deadline', 90, 65, 50, 30, 10, 1), 1, 1),
  weighted<Step[]>([3, outageAndAct], [1, oneOf([])]),
  some(weighted([1, save], [1, trouble], [1, anything]), 0, 2),
  some(step('pass', { minutes: oneOf(30, 70, 130) }), 1, 1),
);

export const sampleScripts = (seed: number, numRuns: number): Step[][] =>
  fc
    .sample(fc.array(round, { minLength: 4, maxLength: 4 }), { seed, numRuns, unbiased: true })
    .map((rounds) => rounds.flat(2));
