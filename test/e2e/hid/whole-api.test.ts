import { describe, expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import { HARDWARE_COMPONENTS } from '../../../src/hid/api/monitoring.ts';
import { EXAMPLES, READS } from '../../support/examples/index.ts';
import { EXCHANGES, expectedRequest } from '../../support/examples/requests.ts';
import { oncePerArgument } from '../../support/once-per-argument.ts';
import { startWorld, type World } from '../../support/world.ts';

/** The operations that HID answered with success. Signing out is one, so the bot is stopped first. */
async function operationsReachedIn({ hid, stop }: World) {
  await stop();
  return hid.requests.filter(({ status = 500 }) => status < 300).map(({ operation }) => operation);
}

const uses = Object.entries(EXAMPLES).flatMap(([name, example]) =>
  [example, ...(example.variants ?? [])].map((use) => ({ ...use, line: `${name} ${use.args}`, risk: example.risk })),
);

const changes = uses.filter(({ risk }) => risk !== 'action');

async function checkChange({ line, setUp, effect, waits }) {
  const world = await startWorld({ linked: 'to every role' });
  await setUp?.(world);
  const writes = world.hid.writes().length;
  if (effect) expect(effect.on(world)).not.toEqual(effect.becomes);

  const card = await world.carryOut(`/hid ${line}`, { waits });
  expect(world.threadOf(card).join('\n')).not.toContain('could not be read');
  if (world.hid.writes().length > writes) {
    expect(effect, 'A change that reaches HID needs its effect stated').toBeDefined();
    expect(effect?.on(world)).toEqual(effect?.becomes);
  }
  return operationsReachedIn(world);
}

/** That estate has more in it than the others. */
const IN_THE_CURRENT_ESTATE = {
  'volume list': /1–20 of 312 volumes/,
  'disk list --system 410395': /HDD00-01 +Data +SAS 15k +0 +prod-g400 +640 GiB +1-1/,
  'pool summary 410395': /HDP +prod-g400 +5 +106 TiB/,
};

async function checkReads(dialect) {
  const isHid = dialect === 'guide' || dialect === '2015';
  const world = await startWorld({
    linkedByCommand: true,
    hid: { dialect },
    settings: { HIDBOT_RATE_LIMIT: '1000' },
  });
  const { ask, hid, first } = world;
  hid.fillPool('silver-2', 75);
  for (const component of HARDWARE_COMPONENTS) hid.failPart('440712', component);

  const elsewhere = /^(cluster|evs|drive|file-pool|filesystem|share|export|share-access|fabric) /;
  const [job] = hid.estate.jobs;
  for (const [line, shown] of Object.entries({
    ...READS,
    ...((dialect === '3.0' || dialect === 'current') && IN_THE_CURRENT_ESTATE),
    [`job show ${job?.id}`]: /Account: /,
  })) {
    const answer = await ask(first, `/hid ${line}`);
    if (!isHid && elsewhere.test(line)) expect.soft(answer, line).toContain('This server does not offer it');
    else expect.soft(answer, line).toMatch(shown);
    expect.soft(answer, line).not.toMatch(/Left out|undefined|NaN|\[object|planted/);
  }
  return operationsReachedIn(world);
}

const checkChangeOnce = oncePerArgument(checkChange);
const checkReadsOnce = oncePerArgument(checkReads);

test.for(changes)('$line', (change) => checkChangeOnce(change));

describe.each(['guide', '2015', 'march-2016', 'later', '2.2', '3.0', 'current'] as const)(
  'in the %s dialect',
  (dialect) => {
    test('each write goes out in its own form, and succeeds', async () => {
      const settings = { HIDBOT_RATE_LIMIT: '1000' };
      const { carryOut, hid } = await startWorld({ linked: 'to every role', hid: { dialect }, settings });
      for (const exchange of EXCHANGES) {
        const { line } = exchange;
        const expected = expectedRequest(exchange, dialect);
        if (!expected) continue;
        const before = hid.writes().length;
        await carryOut(`/hid ${line}`);
        const sent = hid.writes().slice(before);
        expect
          .soft(
            sent.map(({ path, body }) => [path, body]),
            line,
          )
          .toEqual([expected]);
      }
    });

    test('every read answers in full', () => checkReadsOnce(dialect));
  },
);

test('every read has an example', () => {
  const lines = [...Object.keys(READS), 'job show', 'change show', 'change items', 'alert show'];
  const untried = ALL_COMMANDS.filter(
    ({ kind, name }) => kind === 'read' && !lines.some((line) => `${line} `.startsWith(`${name} `)),
  );
  expect(untried.map(({ name }) => name)).toEqual([]);
});

test("between them, those commands reach all 139 of HID's operations", { timeout: 600_000 }, async () => {
  const reached = [...(await checkReadsOnce('2015'))];
  for (const change of changes) reached.push(...(await checkChangeOnce(change)));
  const { operations } = (await startWorld()).hid;
  expect(operations).toHaveLength(139);
  expect(operations.filter((operation) => !reached.includes(operation))).toEqual([]);
});
