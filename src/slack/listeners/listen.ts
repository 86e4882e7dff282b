import { setImmediate } from 'node:timers/promises';
import type { App, BlockButtonAction, ViewOutput } from '@slack/bolt';
import type { WebClient } from '@slack/web-api';
import pLimit from 'p-limit';
import { z } from 'zod';
import { SECOND } from '../../basics/clock.ts';
import { LATE, within } from '../../basics/tasks.ts';
import { actionIn, type ButtonAction } from '../blocks/buttons.ts';
import { noticeModal } from '../blocks/change.ts';
import { loadingModal, type Reception } from '../reception.ts';
import { type Arrival, Visit } from '../visit.ts';
import { WindowVisit } from '../window-visit.ts';
import { ackFor, optionsAck } from './acks.ts';
import { CHANGE_CLICKS, CLICKS } from './clicks.ts';
import { runLine } from './commands.ts';
import { publishHome } from './home.ts';
import { suggestions } from './options.ts';
import { closePlan, type Sequel, SUBMISSIONS } from './submissions.ts';

/** Slack allows 3 s for an ack, and some of that is the network's. */
const ACK_WITHIN = 2 * SECOND;
const FORM_CLICKS = ['advanced', 'edit'];
const DELIVERIES_REMEMBERED = 2000;
/** In a rush, answers queue so that acks need not: only this many commands start between two looks at the socket. */
const STARTS_PER_TURN = 8;

interface Payload {
  user: { id: string; team_id?: string };
  trigger_id?: string;
  response_url?: string;
  channel?: { id: string };
  view?: Pick<ViewOutput, 'private_metadata'>;
}

const channelIn = (view: Payload['view']): string | undefined =>
  z.object({ channel: z.string() }).safeParse(JSON.parse(view?.private_metadata || '{}')).data?.channel;

const arrivalOf = ({ user, trigger_id = '', response_url, channel, view }: Payload): Arrival => ({
  personId: user.id,
  teamId: user.team_id,
  channel: channel?.id ?? channelIn(view) ?? '',
  triggerId: trigger_id,
  responseUrl: response_url,
});

/** Slack can deliver a payload twice. This spares the person a doubled answer; the database spares HID a doubled call. */
function onceEach<T>(): (key: string, work: () => Promise<T>) => Promise<T> {
  const seen = new Map<string, Promise<T>>();
  return (key, work) => {
    const result = (key && seen.get(key)) || work();
    seen.set(key, result);
    if (seen.size > DELIVERIES_REMEMBERED) seen.delete(seen.keys().next().value ?? '');
    return result;
  };
}

const isHandled = (action: string): action is ButtonAction => Object.hasOwn(CLICKS, action);

/** Connects Bolt's payloads to their handlers, and sees that each is acknowledged in time. */
export function listen(app: App, client: WebClient, reception: Reception): void {
  const { clock, log } = reception.desk;
  const services = { client, clock, log };
  const once = onceEach<void>();
  const submitOnce = onceEach<Sequel>();
  const starts = pLimit(STARTS_PER_TURN);
  const visitFor = (payload: Payload) => new Visit(services, arrivalOf(payload));

  app.command(/./, async ({ ack, command }) => {
    await ack();
    await starts(() => setImmediate());
    const visit = visitFor({
      ...command,
      user: { id: command.user_id },
      channel: { id: command.channel_id },
      view: undefined,
    });
    await once(visit.triggerId, () => reception.attend(visit, () => runLine(reception, visit, command.text ?? '')));
  });

  app.action<BlockButtonAction>({ type: 'block_actions' }, async ({ ack, action, body }) => {
    await ack();
    const name = actionIn(action.action_id);
    if (!isHandled(name)) return;

    const handle = CLICKS[name];
    const { view, container } = body;
    const value = action.value ?? '';
    const visit = new Visit(services, { ...arrivalOf(body), pressed: { action: name, value } });
    const click = { reception, visit, value, ephemeral: container.is_ephemeral === true, view };
    const changeId = name in CHANGE_CLICKS ? click.value : undefined;
    await once(visit.triggerId, async () => {
      if (!view) return reception.attend(visit, () => handle(click), changeId);
      if (!FORM_CLICKS.includes(name)) {
        const viewId = view.type === 'home' ? await visit.open(loadingModal('Hitachi storage')) : view.id;
        // If no modal opens, the answer comes as a message.
        const window = typeof viewId === 'string' ? new WindowVisit(services, arrivalOf(body), viewId) : visit;
        await reception.attend(window, () => handle({ ...click, visit: window, ephemeral: true }), changeId);
        return changeId === undefined ? undefined : publishHome(reception, client, visit);
      }
      const clickedAt = clock.monotonic();
      await handle(click).catch(async (error: unknown) => {
        const notice = { icon: '⚠️', title: await reception.explain(visit, error, changeId), parts: [] };
        // A trigger lasts no longer than an ack may take, and without one no modal opens.
        if (clock.monotonic() - clickedAt > ACK_WITHIN) return visit.tell(notice);
        const opened = await visit.open(noticeModal(view.title.text, notice), 'on top');
        if (typeof opened !== 'string') await visit.tell(notice);
      });
    });
  });

  for (const [callbackId, submit] of Object.entries(SUBMISSIONS)) {
    app.view(callbackId, async ({ ack, body, view }) => {
      const visit = visitFor(body);
      const explained = async (error: unknown): Promise<Sequel> => ({
        view: noticeModal(view.title.text, { icon: '⚠️', title: await reception.explain(visit, error), parts: [] }),
      });
      const sequel = submitOnce(visit.triggerId, () => submit(reception, visit, view).catch(explained));
      const early = await within(clock, ACK_WITHIN, sequel);
      const whole = early === LATE ? undefined : ackFor(early);
      await ack(whole ?? { response_action: 'update', view: loadingModal(view.title.text) });
      if (whole && whole.response_action !== 'update') return;

      // The ack and the redraw travel apart, and the ack must not be the one to arrive last.
      const [{ view: next, instead }] = await Promise.all([sequel, clock.sleep(SECOND / 2)]);
      if (whole) await visit.redrawIfAckRefused(view.id, next, { hash: view.hash, instead });
      else await visit.redraw(view.id, next, { instead });
    });
  }

  app.view({ callback_id: 'plan', type: 'view_closed' }, async ({ ack, body, view }) => {
    await ack();
    await closePlan(reception, visitFor(body), view);
  });

  app.event('app_home_opened', async ({ event }) => {
    if (event.tab === 'home')
      await publishHome(reception, client, visitFor({ user: { id: event.user }, channel: { id: event.channel } }));
  });

  app.options<'block_suggestion'>({ type: 'block_suggestion' }, async ({ ack, body }) => {
    const visit = visitFor(body);
    const lookup = { metadata: body.view?.private_metadata ?? '', blockId: body.block_id, query: body.value };
    const finding = suggestions(reception, visit, lookup).catch(async (error: unknown) => {
      await reception.explain(visit, error);
      return [];
    });
    // A slow read goes on into the cache, where the next keystroke finds it.
    const options = await within(clock, ACK_WITHIN, finding);
    await ack(optionsAck(options === LATE ? [] : options));
  });
}
