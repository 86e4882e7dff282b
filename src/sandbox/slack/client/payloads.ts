import { type Block, type ElementInBlock, interactiveElementsOf } from '../block-kit/blocks.ts';
import { type Account, APP_ID, type Channel, SANDBOX_TEAM, teamIdOfAccount } from '../workspace/directory.ts';
import { homeOnTheWire, type PublishedHome } from '../workspace/homes.ts';
import {
  type InputValue,
  initialInputValue,
  inputValueOnTheWire,
  viewStateOnTheWire,
} from '../workspace/input-values.ts';
import { type Message, messageOnTheWire } from '../workspace/message.ts';
import { type OpenView, viewOnTheWire } from '../workspace/open-views.ts';
import type { Workspace } from '../workspace/workspace.ts';

const app = { token: 'deprecated-verification-token', api_app_id: APP_ID };

export interface ElementWithInputValue extends ElementInBlock {
  answer: InputValue;
}

function channelName(channel: Channel): string {
  if (channel.dmWith) return 'directmessage';
  return channel.private ? 'privategroup' : channel.name;
}

/** `team` names the host even when the person is from another organisation. */
function interaction(type: string, person: Account) {
  const user = { id: person.id, username: person.name, name: person.name, team_id: teamIdOfAccount(person) };
  return { type, ...app, user, team: SANDBOX_TEAM, enterprise: null, is_enterprise_install: false };
}

function actionOnTheWire({ messageStore }: Workspace, { block, element, answer }: ElementWithInputValue) {
  const ids = { block_id: block.block_id, action_id: element.action_id };
  return { ...ids, ...inputValueOnTheWire(element, answer), action_ts: messageStore.newTs() };
}

export function slashCommandPayload(
  workspace: Workspace,
  person: Account,
  channel: Channel,
  command: string,
  text: string,
) {
  return {
    ...app,
    team_id: teamIdOfAccount(person),
    team_domain: SANDBOX_TEAM.domain,
    channel_id: channel.id,
    channel_name: channelName(channel),
    user_id: person.id,
    user_name: person.name,
    command,
    text,
    is_enterprise_install: 'false',
    response_url: workspace.responseUrls.issue({ channel: channel.id, person: person.id }),
    trigger_id: workspace.triggers.issue(person, channel.id),
  };
}

export function messageBlockActionPayload(
  workspace: Workspace,
  person: Account,
  { channel, message, shown }: { channel: Channel; message: Message; shown: Block[] },
  action: ElementWithInputValue,
) {
  const ephemeral = message.visibleTo !== undefined;
  return {
    ...interaction('block_actions', person),
    container: {
      type: 'message',
      message_ts: message.ts,
      thread_ts: message.threadTs,
      channel_id: channel.id,
      is_ephemeral: ephemeral,
    },
    channel: { id: channel.id, name: channelName(channel) },
    message: ephemeral ? undefined : messageOnTheWire(message, workspace.directory.bot.id),
    state: viewStateOnTheWire(interactiveElementsOf(shown), ({ element }) =>
      element === action.element ? action.answer : initialInputValue(element),
    ),
    response_url: workspace.responseUrls.issue({ channel: channel.id, person: person.id, clicked: message }),
    trigger_id: workspace.triggers.issue(person, channel.id),
    actions: [actionOnTheWire(workspace, action)],
  };
}

export function viewBlockActionPayload(workspace: Workspace, view: OpenView, action: ElementWithInputValue) {
  return {
    ...interaction('block_actions', view.owner),
    container: { type: 'view', view_id: view.id },
    view: viewOnTheWire(view),
    trigger_id: workspace.triggers.issue(view.owner, view.origin),
    actions: [actionOnTheWire(workspace, action)],
  };
}

export function eventCallbackPayload({ directory, now }: Workspace, channel: Channel, event: object) {
  return {
    type: 'event_callback',
    ...app,
    team_id: SANDBOX_TEAM.id,
    event_id: directory.newId('Ev'),
    event_time: Math.floor(now() / 1000),
    authorizations: [
      {
        enterprise_id: null,
        team_id: SANDBOX_TEAM.id,
        user_id: directory.bot.id,
        is_bot: true,
        is_enterprise_install: false,
      },
    ],
    is_ext_shared_channel: channel.shared,
    event,
  };
}

export function homeOpenedPayload(workspace: Workspace, person: Account) {
  const { directory, homes, messageStore } = workspace;
  const home = homes.of(person);
  const dm = directory.dmWith(person);
  return eventCallbackPayload(workspace, dm, {
    type: 'app_home_opened',
    user: person.id,
    channel: dm.id,
    tab: 'home',
    view: home && homeOnTheWire(home),
    event_ts: messageStore.newTs(),
  });
}

export function homeBlockActionPayload(workspace: Workspace, home: PublishedHome, action: ElementWithInputValue) {
  return {
    ...interaction('block_actions', home.owner),
    container: { type: 'view', view_id: home.id },
    view: homeOnTheWire(home),
    trigger_id: workspace.triggers.issue(home.owner, undefined),
    actions: [actionOnTheWire(workspace, action)],
  };
}

export function blockSuggestionPayload(view: OpenView, { block, element }: ElementInBlock, value: string) {
  // Slack does not reliably say here what input blocks hold, so an app must manage without.
  const reported = interactiveElementsOf(view.definition.blocks).filter((control) => control.block.type !== 'input');
  return {
    ...interaction('block_suggestion', view.owner),
    container: { type: 'view', view_id: view.id },
    view: viewOnTheWire(view, reported),
    block_id: block.block_id,
    action_id: element.action_id,
    value,
  };
}

export function viewSubmissionPayload({ triggers }: Workspace, view: OpenView) {
  return {
    ...interaction('view_submission', view.owner),
    view: viewOnTheWire(view),
    trigger_id: triggers.issue(view.owner, view.origin),
    response_urls: [],
  };
}

export function viewClosedPayload(view: OpenView) {
  return {
    ...interaction('view_closed', view.owner),
    view: viewOnTheWire(view),
    is_cleared: view.definition.clear_on_close,
  };
}
