import { type Logger, pino } from 'pino';
import { Access } from './access/access.ts';
import { Mappings } from './access/mappings.ts';
import { pollAlerts } from './alerts/poll.ts';
import { type Clock, MINUTE, systemClock, withMonotonicTime } from './basics/clock.ts';
import { Loop } from './basics/loop.ts';
import { createMetrics } from './basics/metrics.ts';
import { holdRestoredChanges } from './changes/restoring.ts';
import { Runner } from './changes/runner.ts';
import type { Services } from './commands/context.ts';
import { plannerFor } from './commands/planner.ts';
import { type Config, proxySettings } from './config.ts';
import { Duty } from './duty.ts';
import { addGauges } from './gauges.ts';
import { HidClient } from './hid/client.ts';
import { housekeeping } from './housekeeping.ts';
import { Inventory } from './inventory/inventory.ts';
import { serve } from './server.ts';
import { useProxy, webClient } from './slack/clients.ts';
import { connectionFor, identify } from './slack/connection.ts';
import { slackFiles } from './slack/files.ts';
import { Outbox } from './slack/outbox/outbox.ts';
import { Reception } from './slack/reception.ts';
import { slackWorkspace } from './slack/workspace.ts';
import { Store } from './store/store.ts';

export interface Bot {
  /** Where health and metrics are served. */
  url: string;
  /** Where Slack must send its requests, in HTTP mode. */
  requestUrl: string | undefined;
  /** Resolves, with the reason, if Slack stops taking the bot's tokens. */
  lost: Promise<Error>;
  /** Finishes what is in flight, and signs out of HID. */
  stop(): Promise<void>;
}

/** Wires the bot together and starts it. */
export async function startBot(
  config: Config,
  {
    clock: givenClock = systemClock,
    log = pino({ level: config.LOG_LEVEL }),
  }: { clock?: Omit<Clock, 'monotonic'>; log?: Logger } = {},
): Promise<Bot> {
  const clock = withMonotonicTime(givenClock);
  let onLost = (_error: Error): void => {};
  const lost = new Promise<Error>((resolve) => {
    onLost = resolve;
  });
  const metrics = createMetrics();
  const dispatcher = useProxy(proxySettings(config));
  const slack = webClient(config.SLACK_BOT_TOKEN, config.SLACK_API_URL, log, onLost);
  const identity = await identify(slack);
  const store = await Store.open(config.DATABASE_URL);
  const { db } = store;

  const hid = new HidClient(
    {
      url: config.HID_URL,
      username: config.HID_USERNAME,
      password: config.HID_PASSWORD,
      release: config.HID_RELEASE,
      ca: config.HID_CA_FILE,
      fingerprint: config.HID_CERT_SHA256,
      proxy: proxySettings(config),
      timings: metrics.hidCalls,
      secretsFolder: config.HIDBOT_SECRETS_DIR,
    },
    clock,
    log,
  );
  const inventory = new Inventory(hid, db, clock);
  const workspace = slackWorkspace(slack, identity, db, clock);
  const mappings = new Mappings(hid, db, clock);
  const access = new Access({ db, workspace, mappings, admins: config.HIDBOT_ADMINS });
  const policy = {
    approvals: config.HIDBOT_APPROVALS,
    channel: config.HIDBOT_APPROVAL_CHANNEL,
    ttl: config.HIDBOT_APPROVAL_TTL,
  };
  const files = slackFiles(slack, config.SLACK_BOT_TOKEN, config.SLACK_API_URL);
  const services: Services = { files, store, clock, log, metrics, hid, inventory, workspace, mappings, access, policy };
  const desk = { ...services, planner: plannerFor(services) };

  const duty = new Duty(store, log, (lease) => {
    const shift = { ...desk, store: lease.store, lease };
    const outbox = new Outbox({ ...shift, client: slack, admins: config.HIDBOT_ADMINS });
    const alerts = new Loop(clock, log, async () => {
      await pollAlerts(shift);
      return config.HIDBOT_ALERT_INTERVAL;
    });
    const workers = [new Runner(shift), alerts, ...housekeeping(shift)];
    for (const worker of [...workers, outbox]) worker.start();
    return {
      async stop() {
        await Promise.all(workers.map((worker) => worker.stop()));
        await outbox.stop();
      },
    };
  });
  addGauges(metrics.registry, { db, clock, onDuty: () => duty.isOn });
  const sweeper = new Loop(clock, log, async () => {
    inventory.dropExpired();
    return MINUTE;
  });

  const connection = connectionFor(
    {
      apiUrl: config.SLACK_API_URL,
      botToken: config.SLACK_BOT_TOKEN,
      appToken: config.SLACK_APP_TOKEN,
      signingSecret: config.SLACK_SIGNING_SECRET,
      dispatcher,
      onLost,
    },
    identity,
    slack,
    new Reception(desk, identity, config.HIDBOT_RATE_LIMIT),
  );
  let server: Awaited<ReturnType<typeof serve>> | undefined;
  async function stop(): Promise<void> {
    await server?.close();
    await connection.close();
    await Promise.all([duty.stop(), sweeper.stop()]);
    await hid.close();
    await store.close();
  }

  try {
    await holdRestoredChanges(services);
    server = await serve(config.HOST, config.PORT, {
      checks: { database: () => store.takesWrites(), slack: async () => connection.isOpen() },
      registry: metrics.registry,
      slackEvents: connection.requestListener,
    });
    await connection.open();
    await duty.start();
  } catch (error) {
    await stop();
    throw error;
  }
  sweeper.start();
  const { url } = server;
  const requestUrl = connection.requestListener && `${url}/slack/events`;
  log.info({ hid: config.HID_URL, url, requestUrl }, 'hidbot is running');
  return { url, requestUrl, lost, stop };
}
