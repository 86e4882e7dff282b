import { expect, test } from 'vitest';
import { play } from '../../support/model-based/recycle-bin/play.ts';
import { EDITS, OUTAGES, SAVES, sampleScripts, UNDOS } from '../../support/model-based/recycle-bin/script.ts';
import { shorten } from '../../support/model-based/recycle-bin/shorten.ts';
import { oncePerArgument } from '../../support/once-per-argument.ts';

const { MODEL_SEED, MODEL_RUNS, MODEL_SHORTEN } = process.env;

const runs = sampleScripts(Number(MODEL_SEED ?? 9), Number(MODEL_RUNS ?? 7)).map((script, index) => ({
  script,
  number: index + 1,
  dialect: index % 2 === 0 ? ('2015' as const) : ('current' as const),
}));

const SITUATIONS = [
  ...['deleted on time', 'deleted after a reminder', 'deleted after waiting again', 'a reminder is delayed'],
  ...EDITS.map((how) => `edit: ${how}`),
  ...['same', 'other'].map((name) => `edit: reuse the id under the ${name} name`),
  ...SAVES.map((how) => `save: ${how}`),
  ...['HID down', 'array inaccessible', 'Slack takes no messages', 'freeze'].map((trouble) => `save while ${trouble}`),
  ...['freeze while HID down', 'edit while HID down', 'edit while bot down'],
  ...OUTAGES.map((outage) => `${outage} across a deadline`),
  ...UNDOS.flatMap((button) => [`${button}, of a reused id`, `${button}, of the same volume`]),
];

const outcomeOf = oncePerArgument(async ({ dialect, script }) => {
  const reached = new Set<string>();
  return { violations: await play(dialect, script, reached), reached };
});

test.for(runs)(
  'script $number, on $dialect: only volumes that nobody used or tried to save are deleted, and with notice',
  { timeout: MODEL_SHORTEN ? 600_000 : undefined },
  async (run) => {
    const { script, dialect } = run;
    const { violations } = await outcomeOf(run);
    const breaksSameRule = async (shorter) =>
      (await play(dialect, shorter)).some(({ rule }) => rule === violations[0].rule);
    const shown = MODEL_SHORTEN && violations.length > 0 ? await shorten(script, breaksSameRule) : script;
    expect(violations, shown.map((step) => `\n${JSON.stringify(step)}`).join('')).toEqual([]);
  },
);

// Scripts that met none of these would pass without proving anything.
test('the usual scripts meet every situation', { timeout: 600_000 }, async ({ skip }) => {
  skip(Boolean(MODEL_SEED || MODEL_RUNS));
  const reached: string[] = [];
  for (const run of runs) reached.push(...(await outcomeOf(run)).reached);
  expect(SITUATIONS.filter((situation) => !reached.includes(situation))).toEqual([]);
});
