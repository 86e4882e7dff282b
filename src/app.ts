import { type Logger, pino } from 'pino';
import { pollAlerts } from './alerts/poll.ts';
import { BackgroundWorkRunner } from './app/background-work.ts';
import { failingWorkNotices } from './app/failing-work-notices.ts';
import { addDatabaseGauges } from './app/gauges.ts';
import { startHttpServer } from './app/http-server.ts';
import { periodicTasks } from './app/periodic-tasks.ts';
import { createServices } from './app/services.ts';
import { holdRestoredChanges } from './changes/guards/database-restore-hold.ts';
import { StopAvailability } from './changes/recycle-bin/stop-availability.ts';
import { ChangeRunner } from './changes/runner.ts';
import { type Config, proxySettings } from './config.ts';
import { BackgroundHealth } from './runtime/background-health.ts';
import { type Clock, MINUTE, systemClock } from './runtime/clock.ts';
import { BackgroundLoop } from './runtime/loop.ts';
import { createMetrics } from './runtime/metrics.ts';
import { createSlackWebClient, sendSlackTrafficThroughProxy } from './slack/clients.ts';
import { createSlackConnection, fetchBotIdentity } from './slack/connection.ts';
import { createDirectDmSender } from './slack/direct-dm.ts';
import { Outbox } from './slack/outbox/outbox.ts';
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
  { clock = systemClock, log = pino({ level: config.LOG_LEVEL }) }: { clock?: Clock; log?: Logger } = {},
): Promise<Bot> {
  let onLost = (_error: Error): void => {};
  const lost = new Promise<Error>((resolve) => {
    onLost = resolve;
  });
  const slashCommand = config.HIDBOT_COMMAND;
  const metrics = createMetrics();
  const health = new BackgroundHealth(clock);
  const dispatcher = sendSlackTrafficThroughProxy(proxySettings(config));
  const slack = createSlackWebClient(config.SLACK_BOT_TOKEN, config.SLACK_API_URL, log, onLost);
  const identity = await fetchBotIdentity(slack);
  const store = await Store.open(config.DATABASE_URL);
  const { db } = store;

  const { services, hid, gate } = createServices(config, { slack, identity, store, clock, log, metrics });
  const { inventory } = services;

  const backgroundLease = new BackgroundWorkRunner(store, log, (lease) => {
    const stops = new StopAvailability({
      ...services,
      lease,
      isReachable: () => connection.isOpen() && health.failing().length === 0,
    });
    const leased = { ...services, hid, store: lease.store, lease, stops, health };
    const outbox = new Outbox({ ...leased, client: slack, slashCommand, admins: config.HIDBOT_ADMINS });
    const alerts = new BackgroundLoop(
      clock,
      log,
      async () => {
        await pollAlerts(leased);
        return config.HIDBOT_ALERT_INTERVAL;
      },
      health.reporterFor('polling alerts'),
    );
    const notices = failingWorkNotices({
      ...leased,
      admins: config.HIDBOT_ADMINS,
      sendDm: createDirectDmSender(slack, slashCommand),
    });
    const workers = [new ChangeRunner(leased), alerts, notices, ...periodicTasks(leased)];
    for (const worker of [...workers, outbox]) worker.start();
    return {
      async stop() {
        await Promise.all(workers.map((worker) => worker.stop()));
        await outbox.stop();
      },
    };
  });
  addDatabaseGauges(metrics.registry, { db, clock, health, holdsLease: () => backgroundLease.isHeld });
  const sweeper = new BackgroundLoop(clock, log, async () => {
    inventory.dropExpired();
    return MINUTE;
  });

  const connection = createSlackConnection(
    {
      slashCommand,
      apiUrl: config.SLACK_API_URL,
      botToken: config.SLACK_BOT_TOKEN,
      appToken: config.SLACK_APP_TOKEN,
      signingSecret: config.SLACK_SIGNING_SECRET,
      dispatcher,
      onLost,
    },
    identity,
    slack,
    gate,
  );
  let server: Awaited<ReturnType<typeof startHttpServer>> | undefined;
  async function stop(): Promise<void> {
    await server?.close();
    await connection.close();
    inventory.close();
    await Promise.all([backgroundLease.stop(), sweeper.stop()]);
    await hid.close();
    await store.close();
  }

  try {
    await holdRestoredChanges(services);
    server = await startHttpServer(config.HOST, config.PORT, {
      checks: { database: () => store.takesWrites(), slack: async () => connection.isOpen() },
      failingWork: () => health.failing(),
      registry: metrics.registry,
      slackEvents: connection.requestListener,
    });
    await connection.open();
    await backgroundLease.start();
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
