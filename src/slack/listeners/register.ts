import type { App, BlockButtonAction, BlockStaticSelectAction, ViewOutput } from '@slack/bolt';
import { z } from 'zod';
import type { Gate } from '../../dispatch/gate.ts';
import type { TypedText } from '../../dispatch/typed-secrets.ts';
import { SECOND } from '../../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../../runtime/tasks.ts';
import { attend } from '../attending.ts';
import { type ButtonAction, parseButtonAction } from '../blocks/buttons.ts';
import { noticeModal } from '../blocks/change.ts';
import { createDeliveryDeduplicator } from '../duplicate-deliveries.ts';
import { type InteractionOrigin, type InteractionServices, SlackInteraction } from '../interaction.ts';
import { readTypedMessage } from '../messages/typed-message.ts';
import { FormClickInteraction, ModalInteraction } from '../modal-interaction.ts';
import { OverloadGuard } from '../overload-guard.ts';
import { progressNotice } from '../progress-notices.ts';
import { ACK_DEADLINE_MS, optionsAck, submissionAck } from './acks.ts';
import { findKindOfClickedMessage } from './clicked-message.ts';
import { type ButtonClick, CHANGE_CLICK_HANDLERS, CLICK_HANDLERS } from './clicks.ts';
import { runCommandLine } from './commands.ts';
import { publishHome } from './home.ts';
import { runTypedMessage } from './messages.ts';
import { cancelPlanOnClose, SUBMISSION_HANDLERS, type SubmissionResponse } from './submissions.ts';
import { searchTypeAheadOptions } from './type-ahead.ts';

const FORM_CLICKS = ['advanced', 'edit', 'instead', 'list-all'];
/** Their messages can be had again at will, unlike a plan's, so a slow answer may take their place. */
const READING_CLICKS = ['run', 'page', 'refresh'];

interface Payload {
  user: { id: string; team_id?: string };
  trigger_id?: string;
  response_url?: string;
  channel?: { id: string };
  view?: Pick<ViewOutput, 'private_metadata'>;
}

const channelMetadata = z.object({ channel: z.string().min(1) });

const channelIn = (view: Payload['view']): string | undefined =>
  channelMetadata.safeParse(JSON.parse(view?.private_metadata || '{}')).data?.channel;

const originOf = ({ user, trigger_id = '', response_url, channel, view }: Payload): InteractionOrigin => ({
  personId: user.id,
  teamId: user.team_id,
  channel: channel?.id ?? channelIn(view),
  triggerId: trigger_id,
  responseUrl: response_url,
});

const typedInView = (view: ViewOutput | undefined): TypedText[] =>
  Object.entries(view?.state.values ?? {}).flatMap(([input, actions]) =>
    Object.values(actions).flatMap(({ value }) => (value ? { text: value, input } : [])),
  );

const isHandled = (action: string): action is ButtonAction => Object.hasOwn(CLICK_HANDLERS, action);

/** Connects Bolt's payloads to their handlers, and sees that each is acknowledged in time. */
export function registerListeners(
  app: App,
  gate: Gate,
  services: InteractionServices,
  botUserId: string | undefined,
): void {
  const { client, clock, slashCommand } = services;
  const once = createDeliveryDeduplicator<void>();
  const submitOnce = createDeliveryDeduplicator<SubmissionResponse>();
  const overloadGuard = new OverloadGuard(gate.services, slashCommand);
  const interactionFor = (payload: Payload, typed: TypedText[] = []) =>
    new SlackInteraction(services, { ...originOf(payload), typed });

  app.command(/./, async ({ ack, command }) => {
    await ack();
    const payload = { ...command, user: { id: command.user_id }, channel: { id: command.channel_id }, view: undefined };
    const line = command.text ?? '';
    const interaction = new SlackInteraction(services, {
      ...originOf(payload),
      replaceable: true,
      typed: [{ text: line }],
    });
    await once(interaction.origin, () =>
      attend(gate, interaction, () => overloadGuard.command(line, () => runCommandLine(gate, interaction, line))),
    );
  });

  app.event(/^(message|app_mention)$/, async ({ event }) => {
    const message = readTypedMessage(event, botUserId);
    if (message) await runTypedMessage({ gate, overloadGuard, services }, message);
  });

  app.action<BlockButtonAction | BlockStaticSelectAction>({ type: 'block_actions' }, async ({ ack, action, body }) => {
    await ack();
    const name = parseButtonAction(action.action_id);
    if (!isHandled(name)) return;

    const handle = (click: ButtonClick) => overloadGuard.click(name, click.value, () => CLICK_HANDLERS[name](click));
    const { view } = body;
    const value = (action.type === 'static_select' ? action.selected_option?.value : action.value) ?? '';
    const { onPrivateAnswer, ...place } = await findKindOfClickedMessage(gate.services.store.db, body);
    const replaceable = onPrivateAnswer && READING_CLICKS.includes(name);
    const typed = name === 'run' ? [{ text: value }] : name === 'advanced' ? typedInView(view) : [];
    const origin = { ...originOf(body), typed };
    const pressing = { ...origin, ...place, pressed: { action: name, value }, replaceable };
    const interaction =
      view && FORM_CLICKS.includes(name)
        ? new FormClickInteraction(services, pressing, view)
        : new SlackInteraction(services, pressing);
    const click = { gate, interaction, value, onPrivateAnswer, view };
    const changeId = name in CHANGE_CLICK_HANDLERS ? click.value : undefined;
    await once(interaction.origin, async () => {
      if (!view) return attend(gate, interaction, () => handle(click), changeId);
      if (!FORM_CLICKS.includes(name)) {
        const waiting = noticeModal('Hitachi storage', progressNotice(interaction.progress), slashCommand);
        const viewId = view.type === 'home' ? await interaction.open(waiting) : view.id;
        // If no modal opens, the answer comes as a message.
        const window = typeof viewId === 'string' ? new ModalInteraction(services, origin, viewId) : interaction;
        await attend(gate, window, () => handle({ ...click, interaction: window, onPrivateAnswer: true }), changeId);
        return changeId === undefined ? undefined : publishHome(gate, client, interaction);
      }
      const clickedAt = clock.monotonic();
      await handle(click).catch(async (error: unknown) => {
        const notice = { icon: '⚠️', title: await gate.explain(interaction, error, changeId), parts: [] };
        // A trigger lasts no longer than an ack may take, and without one no modal opens.
        if (clock.monotonic() - clickedAt > ACK_DEADLINE_MS) return interaction.tell(notice);
        const opened = await interaction.open(noticeModal(view.title.text, notice, slashCommand), 'on top');
        if (typeof opened !== 'string') await interaction.tell(notice);
      });
    });
  });

  for (const [callbackId, submit] of Object.entries(SUBMISSION_HANDLERS)) {
    app.view(callbackId, async ({ ack, body, view }) => {
      const interaction = interactionFor(body, typedInView(view));
      const explained = async (error: unknown): Promise<SubmissionResponse> => ({
        view: noticeModal(
          view.title.text,
          { icon: '⚠️', title: await gate.explain(interaction, error), parts: [] },
          slashCommand,
        ),
      });
      const response = submitOnce(interaction.origin, () => submit(gate, interaction, view).catch(explained));
      const early = await withTimeout(clock, ACK_DEADLINE_MS, response);
      const whole = early === TIMEOUT_SENTINEL ? undefined : submissionAck(early);
      const title = view.title.text;
      await ack(
        whole ?? {
          response_action: 'update',
          view: noticeModal(title, progressNotice(interaction.progress), slashCommand),
        },
      );
      if (whole && whole.response_action !== 'update') return;

      // The ack and the redraw travel apart, and the ack must not be the one to arrive last.
      const [{ view: next, instead }] = await Promise.all([
        interaction.withProgress(response, undefined, interaction.noticesInModal(view.id, title)),
        clock.sleep(SECOND / 2),
      ]);
      if (whole) await interaction.redrawIfAckRefused(view.id, next, { hash: view.hash, instead });
      else await interaction.redraw(view.id, next, { instead });
    });
  }

  app.view({ callback_id: 'plan', type: 'view_closed' }, async ({ ack, body, view }) => {
    await ack();
    await cancelPlanOnClose(gate, interactionFor(body), view);
  });

  app.event('app_home_opened', async ({ event }) => {
    if (event.tab !== 'home') return;
    const interaction = interactionFor({ user: { id: event.user }, channel: { id: event.channel } });
    await publishHome(gate, client, interaction, event.view?.blocks ?? []);
  });

  app.options<'block_suggestion'>({ type: 'block_suggestion' }, async ({ ack, body }) => {
    const interaction = interactionFor(body, [{ text: body.value, input: body.block_id }]);
    const lookup = { metadata: body.view?.private_metadata ?? '', blockId: body.block_id, query: body.value };
    const finding = searchTypeAheadOptions(gate, interaction, lookup).catch(async (error: unknown) => {
      await gate.explain(interaction, error);
      return [];
    });
    // A slow read goes on into the cache, where the next keystroke finds it.
    const options = await withTimeout(clock, ACK_DEADLINE_MS, finding);
    await ack(optionsAck(options === TIMEOUT_SENTINEL ? [] : options));
  });
}
