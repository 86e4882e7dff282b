import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Coverage, LAST_MOMENTS, play } from '../../support/model-based/play.ts';
import { scripts } from '../../support/model-based/script.ts';
import { CLOSURES } from '../../support/model-based/slack.ts';

const ENDINGS = [
  ...['Succeeded', 'Failed', 'Outcome unknown'].map((ending) => `${ending}, sent`),
  ...['No card', 'Cancelled', 'Rejected', 'Expired', 'Stale', 'Failed'].map((ending) => `${ending}, unsent`),
  ...['self-service', '0 approvals', '1 approvals', '2 approvals'],
  ...['Stale: who asked', 'Stale: who approved', 'Stale: has been locked', 'Cancelled: Stopped by'],
  'held by a freeze, then sent',
  ...LAST_MOMENTS.map(({ stop, during }) => `${stop} during the ${during}`),
  ...['ending by DM, channel closed', 'ending by DM, channel open'],
  ...CLOSURES.map((closure) => `alert by DM, channel ${closure}`),
  ...['clock stepped back', 'clock stepped forward'],
];

test('whatever people, time, HID and Slack do, every write was agreed and not stopped, and all news reaches someone', async () => {
  const coverage: Coverage = { reached: new Set(), closures: 0, lastMoments: 0 };
  for (const [approvals, numRuns] of [
    [1, 1],
    [2, 3],
  ]) {
    await fc.assert(
      fc.asyncProperty(scripts, (script) => play(approvals, script, coverage)),
      { seed: approvals, numRuns, endOnFailure: true, unbiased: true },
    );
  }
  // Runs that reached none of these would pass without proving anything.
  expect(ENDINGS.filter((ending) => !coverage.reached.has(ending))).toEqual([]);
}, 600_000);
