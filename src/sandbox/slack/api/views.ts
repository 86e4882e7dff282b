import { z } from 'zod';
import { parseHome, parseView } from '../limits.ts';
import { SlackApiError, SlackRuleViolation } from '../refusal.ts';
import { homeOnTheWire } from '../workspace/homes.ts';
import { viewOnTheWire } from '../workspace/open-views.ts';
import { defineWebApiMethod, requireKnownAccount } from './method.ts';

const terms = { perMinute: 100 };
const triggered = { trigger_id: z.string(), view: z.unknown() };
const optional = z.string().optional();

export const viewMethods = {
  'views.open': defineWebApiMethod(terms, triggered, ({ triggers, views, scopes, viewRefusals }, args) => {
    const definition = parseView(args.view, scopes);
    viewRefusals.requireAccepted(args.view);
    const { person, channel } = triggers.redeem(args.trigger_id);
    return { view: viewOnTheWire(views.open(person, definition, channel)) };
  }),

  'views.push': defineWebApiMethod(terms, triggered, ({ triggers, views, scopes, viewRefusals }, args) => {
    const definition = parseView(args.view, scopes);
    viewRefusals.requireAccepted(args.view);
    return { view: viewOnTheWire(views.push(triggers.redeem(args.trigger_id).person, definition)) };
  }),

  'views.publish': defineWebApiMethod(
    terms,
    { user_id: z.string(), hash: optional, view: z.unknown() },
    (workspace, args) => {
      const definition = parseHome(args.view);
      workspace.viewRefusals.requireAccepted(args.view);
      return {
        view: homeOnTheWire(
          workspace.homes.publish(requireKnownAccount(workspace, args.user_id), definition, args.hash),
        ),
      };
    },
  ),

  'views.update': defineWebApiMethod(
    terms,
    { view_id: optional, external_id: optional, hash: optional, view: z.unknown() },
    ({ views, scopes, viewRefusals }, args) => {
      if (!args.view_id && !args.external_id)
        throw new SlackRuleViolation('invalid_arguments', ['needs view_id or external_id']);
      const definition = parseView(args.view, scopes);
      viewRefusals.requireAccepted(args.view);
      const view = views.find((each) =>
        args.view_id ? each.id === args.view_id : each.definition.external_id === args.external_id,
      );
      if (!view) throw new SlackApiError('not_found');
      if (args.hash !== undefined && args.hash !== view.hash) throw new SlackApiError('hash_conflict');
      views.update(view, definition);
      return { view: viewOnTheWire(view) };
    },
  ),
};
