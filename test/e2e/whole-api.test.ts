import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/commands/catalogue.ts';
import { HARDWARE } from '../../src/hid/api/monitoring.ts';
import { EXAMPLES, READS } from '../support/examples/index.ts';
import { startWorld, type World } from '../support/world.ts';

const reached = new Set<string>();
let operations: string[] = [];

/** Notes the operations that HID answered with success. */
async function tally({ hid, stop }: World) {
  await stop();
  for (const { operation, status = 500 } of hid.requests) if (operation && status < 300) reached.add(operation);
  operations = hid.operations;
}

const uses = Object.entries(EXAMPLES).flatMap(([name, example]) =>
  [example, ...(example.variants ?? [])].map((use) => ({ ...use, line: `${name} ${use.args}`, risk: example.risk })),
);

test.for(uses.filter(({ risk }) => risk !== 'action'))('$line', async ({ line, setUp, effect }) => {
  const world = await startWorld({ linked: 'to every role', settings: { DATABASE_URL: ':memory:' } });
  await setUp?.(world);
  const writes = world.hid.writes().length;
  if (effect) expect(effect.on(world)).not.toEqual(effect.becomes);

  const card = await world.carryOut(`/hid ${line}`);
  expect(world.threadOf(card).join('\n')).not.toContain('could not be read');
  if (world.hid.writes().length > writes) {
    expect(effect, 'A change that reaches HID needs its effect stated').toBeDefined();
    expect(effect?.on(world)).toEqual(effect?.becomes);
  }
  await tally(world);
});

describe.each(['guide', '2015', 'later'] as const)('in the %s dialect', (dialect) => {
  test('every read answers in full', async () => {
    const world = await startWorld({ hid: { dialect }, settings: { HIDBOT_RATE_LIMIT: '1000' } });
    const { ask, hid, first } = world;
    hid.fillPool('silver-2', 75);
    for (const component of HARDWARE) hid.failPart('440712', component);

    const elsewhere = /^(cluster|evs|drive|file-pool|filesystem|share|export|share-access|fabric) /;
    const [job] = hid.estate.jobs;
    for (const [line, shown] of Object.entries({ ...READS, [`job show ${job?.id}`]: /Account: / })) {
      const answer = await ask(first, `/hid ${line}`);
      if (dialect === 'later' && elsewhere.test(line))
        expect.soft(answer, line).toContain('This server does not offer it');
      else expect.soft(answer, line).toMatch(shown);
      expect.soft(answer, line).not.toMatch(/Left out|undefined|NaN|\[object|planted/);
    }
    if (dialect === '2015') await tally(world);
  });
});

test('every read has an example', () => {
  const lines = [...Object.keys(READS), 'job show', 'change show', 'alert show'];
  const untried = COMMANDS.filter(
    ({ kind, name }) => kind === 'read' && !lines.some((line) => `${line} `.startsWith(`${name} `)),
  );
  expect(untried.map(({ name }) => name)).toEqual([]);
});

test("between them, those commands reached all 139 of HID's operations", () => {
  expect(operations).toHaveLength(139);
  expect(operations.filter((operation) => !reached.has(operation))).toEqual([]);
});
