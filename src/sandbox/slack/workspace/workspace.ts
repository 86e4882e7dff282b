import { randomBytes } from 'node:crypto';
import { SocketModeServer } from '../delivery/sockets.ts';
import { SlackRuleViolation } from '../refusal.ts';
import { AppActivityLog } from './activity.ts';
import { WorkspaceDirectory } from './directory.ts';
import { FaultInjector } from './faults.ts';
import { FileStore } from './files.ts';
import { PublishedHomeTabs } from './homes.ts';
import { MessageStore } from './message-store.ts';
import { OpenViews } from './open-views.ts';
import { Organisation } from './organisation.ts';
import { RateLimiter } from './rate-limiter.ts';
import { IssuedResponseUrls } from './response-urls.ts';
import { IssuedTriggerIds } from './triggers.ts';
import { ViewRefusalInjector } from './view-refusals.ts';

export const ALL_SCOPES = [
  'commands',
  'app_mentions:read',
  'chat:write',
  'chat:write.public',
  'users:read',
  'usergroups:read',
  'channels:read',
  'channels:history',
  'channels:join',
  'groups:read',
  'groups:history',
  'im:read',
  'im:history',
  'im:write',
  'files:read',
  'files:write',
];

/** The events that an app can subscribe to, each with the scope that it needs. */
const EVENT_SCOPES = { app_home_opened: undefined, app_mention: 'app_mentions:read', 'message.im': 'im:history' };

export const ALL_EVENTS = Object.keys(EVENT_SCOPES);

const secret = () => randomBytes(16).toString('hex');

/** All the state of one workspace with one app installed, served at `origin`. */
/** What the app's manifest asks for. */
interface InstalledApp {
  scopes: string[];
  events: string[];
  slashCommand: string;
}

export function createWorkspace(origin: string, now: () => number, { scopes, events, slashCommand }: InstalledApp) {
  const activity = new AppActivityLog();
  const directory = new WorkspaceDirectory();
  const messageStore = new MessageStore(now, directory, activity);
  return {
    origin,
    now,
    scopes,
    events,
    slashCommand,
    botToken: `xoxb-${secret()}`,
    appToken: `xapp-${secret()}`,
    signingSecret: secret(),
    activity,
    directory,
    messageStore,
    views: new OpenViews(directory, activity),
    viewRefusals: new ViewRefusalInjector(),
    organisation: new Organisation(),
    homes: new PublishedHomeTabs(directory, activity),
    files: new FileStore(origin, directory),
    triggers: new IssuedTriggerIds(now),
    responseUrls: new IssuedResponseUrls(origin, now, messageStore),
    rates: new RateLimiter(now),
    faults: new FaultInjector(),
    sockets: new SocketModeServer(origin, activity),
  };
}

export type Workspace = ReturnType<typeof createWorkspace>;

export function isSubscribedToEvent({ scopes, events }: Workspace, event: keyof typeof EVENT_SCOPES): boolean {
  const scope = EVENT_SCOPES[event];
  return events.includes(event) && (scope === undefined || scopes.includes(scope));
}

export function requireScope({ scopes }: Workspace, needed: string): void {
  if (scopes.includes(needed)) return;
  throw new SlackRuleViolation('missing_scope', [`needs ${needed}`], { needed, provided: scopes.join(',') });
}
