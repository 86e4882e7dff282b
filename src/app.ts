import { type Logger, pino } from 'pino';
import { Access } from './access/access.ts';
import { Mappings } from './access/mappings.ts';
import { pollAlerts } from './alerts/poll.ts';
import { type Clock, systemClock } from './basics/clock.ts';
import { Loop } from './basics/loop.ts';
import { Runner } from './changes/runner.ts';
import type { Services } from './commands/context.ts';
import { plannerFor } from './commands/planner.ts';
import type { Config } from './config.ts';
import { HidClient } from './hid/client.ts';
import { housekeeping } from './housekeeping.ts';
import { Inventory } from './inventory/inventory.ts';
import { webClient } from './slack/clients.ts';
import { connect, identify } from './slack/connection.ts';
import { slackFiles } from './slack/files.ts';
import { Outbox } from './slack/outbox/outbox.ts';
import { Reception } from './slack/reception.ts';
import { slackWorkspace } from './slack/workspace.ts';
import { Store } from './store/store.ts';

export interface Bot {
  /** Where Slack must send its requests, in HTTP mode. */
  requestUrl: string | undefined;
  /** Finishes what is in flight, and signs out of HID. */
  stop(): Promise<void>;
}

/** Wires the bot together and starts it. */
export async function startBot(
  config: Config,
  { clock = systemClock, log = pino({ level: config.LOG_LEVEL }) }: { clock?: Clock; log?: Logger } = {},
): Promise<Bot> {
  const slack = webClient(config.SLACK_BOT_TOKEN, config.SLACK_API_URL, log);
  const identity = await identify(slack);
  const store = await Store.open(config.DATABASE_URL);
  const { db } = store;

  const hid = new HidClient(
    {
      url: config.HID_URL,
      username: config.HID_USERNAME,
      password: config.HID_PASSWORD,
      ca: config.HID_CA_FILE,
      fingerprint: config.HID_CERT_SHA256,
      secretsFolder: config.HIDBOT_SECRETS_DIR,
    },
    clock,
    log,
  );
  const inventory = new Inventory(hid, clock);
  const workspace = slackWorkspace(slack, identity, db, clock);
  const mappings = new Mappings(hid, db, clock);
  const access = new Access({ db, workspace, mappings, admins: config.HIDBOT_ADMINS });
  const policy = {
    approvals: config.HIDBOT_APPROVALS,
    channel: config.HIDBOT_APPROVAL_CHANNEL,
    ttl: config.HIDBOT_APPROVAL_TTL,
  };
  const files = slackFiles(slack, config.SLACK_BOT_TOKEN, config.SLACK_API_URL);
  const services: Services = { files, store, clock, log, hid, inventory, workspace, mappings, access, policy };
  const desk = { ...services, planner: plannerFor(services) };

  const outbox = new Outbox({ client: slack, db, clock, log });
  store.onCommit(() => outbox.wake());
  const alerts = new Loop(clock, log, async () => {
    await pollAlerts(services);
    return config.HIDBOT_ALERT_INTERVAL;
  });
  const workers = [new Runner(desk), alerts, ...housekeeping(services)];
  const release = async (): Promise<void> => {
    await hid.close();
    await store.close();
  };

  const connection = await connect(
    {
      apiUrl: config.SLACK_API_URL,
      botToken: config.SLACK_BOT_TOKEN,
      appToken: config.SLACK_APP_TOKEN,
      signingSecret: config.SLACK_SIGNING_SECRET,
      host: config.HOST,
      port: config.PORT,
    },
    identity,
    slack,
    new Reception(desk, identity, config.HIDBOT_RATE_LIMIT),
  ).catch(async (error: unknown) => {
    await release();
    throw error;
  });
  for (const worker of [...workers, outbox]) worker.start();
  log.info({ hid: config.HID_URL, requestUrl: connection.requestUrl }, 'hidbot is running');

  return {
    requestUrl: connection.requestUrl,
    async stop() {
      await connection.close();
      await Promise.all(workers.map((worker) => worker.stop()));
      await outbox.stop();
      await release();
    },
  };
}
