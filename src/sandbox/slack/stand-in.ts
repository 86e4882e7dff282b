import { createServer } from 'node:http';
import { closeServer, startListening } from '../http.ts';
import { API_PATH, serveWebApi } from './api/endpoint.ts';
import { serveFiles } from './api/file-host.ts';
import { MessageEventSender } from './client/message-events.ts';
import { Person } from './client/person.ts';
import { PayloadSender } from './delivery/payload-sender.ts';
import { textOf } from './text.ts';
import { channelAdminActions } from './workspace/channel-admin-actions.ts';
import { type Account, type Channel, type NewAccount, SANDBOX_TEAM } from './workspace/directory.ts';
import type { Message } from './workspace/message.ts';
import { ALL_EVENTS, ALL_SCOPES, createWorkspace } from './workspace/workspace.ts';

export type { HomeTab as Home } from './client/home-tab.ts';
export type { Modal } from './client/modal.ts';
export type { Person, SayOptions } from './client/person.ts';
export type { VisibleWorkspaceChange as Change, WebApiCall as Call } from './workspace/activity.ts';
export type { Channel, UserGroup } from './workspace/directory.ts';
export type { InjectedFault, SlackFailureMode as Fault } from './workspace/faults.ts';
export type { Message } from './workspace/message.ts';

export interface StandInOptions {
  /** The clock behind every time and rate limit, in milliseconds. */
  now?: () => number;
  port?: number;
  /** The bot token's scopes; by default, all that the stand-in knows. */
  scopes?: string[];
  /** The events that the app subscribes to; by default, all that the stand-in knows. */
  events?: string[];
  slashCommand?: string;
}

export type SlackStandIn = Awaited<ReturnType<typeof startSlackStandIn>>;

/** Starts a Slack workspace on loopback, for a real Bolt app to connect to. */
export async function startSlackStandIn({
  now = Date.now,
  port = 0,
  scopes = ALL_SCOPES,
  events = ALL_EVENTS,
  slashCommand = '/hid',
}: StandInOptions = {}) {
  // An idle connection stays open: closing it could race with the app's next call and look like a fault.
  const server = createServer({ keepAliveTimeout: 0 });
  const workspace = createWorkspace(`http://127.0.0.1:${await startListening(server, port)}`, now, {
    scopes,
    events,
    slashCommand,
  });
  const { activity, directory, messageStore, sockets, faults } = workspace;
  const sender = new PayloadSender(workspace);
  const messageEvents = new MessageEventSender(workspace, sender);
  const fileHost = createServer((request, response) => {
    serveFiles(workspace, request, response).catch(() => response.writeHead(500).end());
  });

  server.on('upgrade', (request, stream, head) => sockets.upgrade(request, stream, head));
  server.on('request', (request, response) => {
    serveWebApi(workspace, request, response).catch((error: unknown) => {
      // A client that hangs up is ordinary. Anything else is a bug here or in a listener, and must be seen.
      if (request.complete) activity.recordViolation(`the stand-in failed on ${request.url}: ${error}`);
      response.writeHead(500).end();
    });
  });

  return {
    apiUrl: workspace.origin + API_PATH,
    botToken: workspace.botToken,
    appToken: workspace.appToken,
    signingSecret: workspace.signingSecret,
    teamId: SANDBOX_TEAM.id,
    botUserId: directory.bot.id,

    /** Sends payloads to this URL by signed HTTP, instead of to a socket. */
    deliverTo(requestUrl: string): void {
      sender.requestUrl = requestUrl;
    },

    /** Serves files on a port of their own, which addresses call `origin`. Gives the origin that really reaches it. */
    async startFileHost(origin: string): Promise<string> {
      workspace.files.origin = origin;
      return `http://127.0.0.1:${await startListening(fileHost)}`;
    },

    /** Makes the bot's token one for a whole Enterprise Grid organisation. */
    installOrgWide(): void {
      workspace.organisation.orgWideInstall = true;
    },
    addTeam: (name: string): string => workspace.organisation.addTeam(name),
    refuseViews: workspace.viewRefusals.add.bind(workspace.viewRefusals),

    addPerson: (settings: NewAccount): Person =>
      new Person(workspace, sender, messageEvents, directory.addAccount(settings)),
    addChannel: directory.addChannel.bind(directory),
    ...channelAdminActions,
    addUserGroup: directory.addUserGroup.bind(directory),
    dmWith: (person: Account): Channel => directory.dmWith(person),

    /** The channel's public messages, oldest first, without replies. */
    messages: (channel: Channel): Message[] => messageStore.addressedTo(channel.id).filter(({ threadTs }) => !threadTs),
    thread: (message: Message): Message[] => messageStore.repliesTo(message),
    deleteMessage: (message: Message): void => messageStore.delete(message),
    redeliver: (message: Message): Promise<void> => messageEvents.redeliver(message),
    textOf,

    calls: activity.calls,
    violations: activity.violations,
    waitFor: activity.waitFor.bind(activity),
    onChange: activity.onChange.bind(activity),
    inject: faults.inject.bind(faults),

    /** How many sockets can take a payload. */
    get connections(): number {
      return sockets.count;
    },
    refreshSockets: (): void => sockets.refresh(),
    disconnectSockets: (): void => sockets.drop(),

    async close(): Promise<void> {
      sockets.drop();
      await Promise.all([server, fileHost].map(closeServer));
    },
  };
}
