import { SlackApiError, SlackRuleViolation } from '../refusal.ts';
import type { WebApiCall } from '../workspace/activity.ts';
import { BOT_ID, SANDBOX_TEAM } from '../workspace/directory.ts';
import { ENTERPRISE_ID } from '../workspace/organisation.ts';
import { requireScope, type Workspace } from '../workspace/workspace.ts';
import { chatMethods } from './chat.ts';
import { conversationMethods } from './conversations.ts';
import { fileMethods } from './files.ts';
import { defineWebApiMethod, type WebApiMethod } from './method.ts';
import { peopleMethods } from './people.ts';
import { validationMethods } from './validation.ts';
import { viewMethods } from './views.ts';

const methods = new Map<string, WebApiMethod>(
  Object.entries({
    'auth.test': defineWebApiMethod({}, {}, ({ origin, directory, organisation: { orgWideInstall } }) => ({
      url: `${origin}/`,
      team: SANDBOX_TEAM.domain,
      team_id: orgWideInstall ? ENTERPRISE_ID : SANDBOX_TEAM.id,
      enterprise_id: orgWideInstall ? ENTERPRISE_ID : undefined,
      user: directory.bot.name,
      user_id: directory.bot.id,
      bot_id: BOT_ID,
      is_enterprise_install: orgWideInstall,
    })),
    'apps.connections.open': defineWebApiMethod({ token: 'appToken' }, {}, ({ sockets }) => ({
      url: sockets.issueUrl(),
    })),
    ...chatMethods,
    ...conversationMethods,
    ...fileMethods,
    ...peopleMethods,
    ...validationMethods,
    ...viewMethods,
  }),
);

/** Returns the fields of the reply, or throws a `SlackApiError`. */
export function callWebApi(workspace: Workspace, call: WebApiCall, token: unknown): object {
  const called = methods.get(call.method);
  if (!called) throw new SlackRuleViolation('unknown_method');
  if (!token) throw new SlackApiError('not_authed');
  if (token !== workspace.botToken && token !== workspace.appToken) throw new SlackApiError('invalid_auth');
  if (token !== workspace[called.token ?? 'botToken']) throw new SlackApiError('not_allowed_token_type');
  if (called.scope) requireScope(workspace, called.scope);
  if (called.perMinute) workspace.rates.spend(call.method, { perMinute: called.perMinute });
  return called.run(workspace, call.args);
}
