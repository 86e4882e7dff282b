import type { Logger } from 'pino';
import { AccessChecker } from '../access/access.ts';
import { RoleMappingsReader } from '../access/role-mappings.ts';
import type { BotServices, CommandServices } from '../command-kit/services.ts';
import { type Config, proxySettings } from '../config.ts';
import { Gate } from '../dispatch/gate.ts';
import { KnownSecrets } from '../dispatch/known-secrets.ts';
import { createPlanner } from '../dispatch/planner.ts';
import { HidClient } from '../hid/client.ts';
import { InventoryCache } from '../inventory/inventory-cache.ts';
import type { Clock } from '../runtime/clock.ts';
import type { Metrics } from '../runtime/metrics.ts';
import { createSlackWorkspaceLookups, type InstalledTeam } from '../slack/cached-workspace-lookups.ts';
import type { createSlackWebClient } from '../slack/clients.ts';
import { createSlackFileTransfer } from '../slack/file-transfer.ts';
import type { Store } from '../store/store.ts';

interface Connections {
  slack: ReturnType<typeof createSlackWebClient>;
  identity: InstalledTeam;
  store: Store;
  clock: Clock;
  log: Logger;
  metrics: Metrics;
}

/** What commands may use, and the gate in front of it. `hid` can write, so it is for the background work alone. */
export function createServices(config: Config, { slack, identity, store, clock, log, metrics }: Connections) {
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
  const inventory = new InventoryCache(hid, db, clock);
  const workspace = createSlackWorkspaceLookups(slack, identity, db, clock);
  const mappings = new RoleMappingsReader(hid, db, clock);
  const access = new AccessChecker({ db, workspace, mappings, admins: config.HIDBOT_ADMINS });
  const policy = {
    approvals: config.HIDBOT_APPROVALS,
    channel: config.HIDBOT_APPROVAL_CHANNEL,
    ttl: config.HIDBOT_APPROVAL_TTL,
  };
  const files = createSlackFileTransfer(slack, config.SLACK_BOT_TOKEN, config.SLACK_API_URL);
  const forCommands: CommandServices = {
    files,
    store,
    clock,
    log,
    metrics,
    hid,
    inventory,
    workspace,
    mappings,
    access,
    policy,
  };
  const services: BotServices = { ...forCommands, planner: createPlanner(forCommands) };

  const { HID_PASSWORD, SLACK_BOT_TOKEN, SLACK_APP_TOKEN, SLACK_SIGNING_SECRET } = config;
  const credentials = { HID_PASSWORD, SLACK_BOT_TOKEN, SLACK_APP_TOKEN, SLACK_SIGNING_SECRET };
  const gate = new Gate(services, config.HIDBOT_RATE_LIMIT, new KnownSecrets(hid.secrets, credentials, clock));
  return { services, hid, gate };
}
