import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { createServices } from '../../../src/app/services.ts';
import { parseConfig } from '../../../src/config.ts';
import { requireCommandNamed } from '../../../src/dispatch/catalogue.ts';
import { confirmPlan, decideChange, invocationToUndo } from '../../../src/dispatch/change-actions.ts';
import { RequestProgress } from '../../../src/inventory/request-progress.ts';
import { createMetrics } from '../../../src/runtime/metrics.ts';
import { createSlackWebClient } from '../../../src/slack/clients.ts';
import { fetchBotIdentity } from '../../../src/slack/connection.ts';
import { Store } from '../../../src/store/store.ts';
import { toPlainText } from '../../../src/text/rich-text.ts';
import { startWorld, textOf } from '../../support/world.ts';

/** A world with a second front end, whose requests come from no channel. */
async function worldWithAnotherFrontEnd(settings = {}) {
  const world = await startWorld({ settings });
  const config = parseConfig(world.environment);
  const log = pino({ level: 'silent' });
  const slack = createSlackWebClient(config.SLACK_BOT_TOKEN, config.SLACK_API_URL, log, () => {});
  const store = await Store.open(config.DATABASE_URL);
  const identity = await fetchBotIdentity(slack);
  const { gate, hid } = createServices(config, {
    slack,
    identity,
    store,
    log,
    clock: world.clock,
    metrics: createMetrics(),
  });
  onTestFinished(() => hid.close().then(() => store.close()));
  let requests = 0;
  const from = ({ id }) => ({
    personId: id,
    channel: undefined,
    origin: `request ${++requests}`,
    slashCommand: 'hidctl',
    typed: [],
    progress: new RequestProgress(),
  });
  return { ...world, gate, from };
}

const invocation = (name, args = {}) => ({ command: requireCommandNamed(name), args });

test("a change that is asked for from no channel has its card in the person's DM, and can be approved and undone", async () => {
  const { gate, from, first, second, slack, pass } = await worldWithAnotherFrontEnd();
  const { result } = await gate.run(
    from(first),
    invocation('volume detach', { volumes: ['ora_redo1'], from: ['db-1'] }),
  );
  const { id } = await confirmPlan(gate, from(first), result.change.id);
  await expect(decideChange(gate, from(first), 'approve', id)).rejects.toThrow('own');
  await decideChange(gate, from(second), 'approve', id);
  await pass(90);
  expect(textOf(slack.messages(slack.dmWith(first))[0])).toMatch(/^✅ Succeeded: Detach ora_redo1/);

  const undoing = await gate.run(from(first), await invocationToUndo(gate.services, id));
  expect(undoing.result).toMatchObject({ kind: 'plan', change: { request: { command: 'volume recover' } } });
});

test('such a request is limited, refused and audited as one from Slack is', async () => {
  const { gate, from, first, security, ask } = await worldWithAnotherFrontEnd({ HIDBOT_RATE_LIMIT: '2' });
  const request = from(security);
  const error = await gate.run(request, invocation('volume delete', { volumes: ['ora_old'] })).catch((error) => error);
  expect(toPlainText(await gate.explain(request, error), 'hidctl')).toContain('hidctl whoami shows your roles');
  expect(await ask(first, '/hid audit list --resource ora_old')).toMatch(
    /security-admin +refused +volume delete ora_old/,
  );
  const { summary } = await gate.services.store.db.selectFrom('audit').select('summary').executeTakeFirstOrThrow();
  expect(summary).toContain('hidctl whoami');

  await gate.run(from(security), invocation('pool list'));
  await expect(gate.run(from(security), invocation('pool list'))).rejects.toThrow('limit of 2 commands a minute');
});
