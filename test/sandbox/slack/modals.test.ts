import type { BlockAction, BlockSuggestion, ViewOutput, ViewResponseAction } from '@slack/bolt';
import type { KnownBlock } from '@slack/types';
import { describe, expect, it } from 'vitest';
import { textOf } from '../../../src/sandbox/slack/text.ts';
import {
  buttons,
  input,
  modal,
  option,
  present,
  section,
  startApp,
  type Transport,
  transports,
} from './connected-app.ts';

const label = input('Label', { type: 'plain_text_input', max_length: 8 });
const pool = input('Pool', { type: 'external_select' });

async function openModal(transport: Transport, blocks: KnownBlock[]) {
  const workspace = await startApp(transport);
  const { app, admin, channel, client } = workspace;
  const triggers: string[] = [];
  const submitted: ViewOutput[] = [];
  const acks: ViewResponseAction[] = [];
  app.command('/hid', async ({ ack, command }) => {
    triggers.push(command.trigger_id);
    await ack();
  });
  app.view('form', async ({ ack, view }) => {
    submitted.push(view);
    await ack(acks.shift());
  });
  const newTrigger = async () => {
    await admin.type(channel, '/hid');
    return present(triggers.at(-1));
  };
  await client.views.open({ trigger_id: await newTrigger(), view: modal(blocks) });
  return { ...workspace, form: present(admin.modal), newTrigger, submitted, acks };
}

describe.each(transports)('a modal over %s', (transport) => {
  it('opens on a trigger only once, and only for three seconds', async () => {
    const { slack, client, clock, newTrigger } = await openModal(transport, [label]);
    const [first, second] = [await newTrigger(), await newTrigger()];
    const open = (trigger_id: string) => client.views.open({ trigger_id, view: modal([label]) });
    clock.now += 3000;
    await open(first);
    await expect(open(first)).rejects.toThrow('exchanged_trigger_id');
    clock.now += 1;
    await expect(open(second)).rejects.toThrow('expired_trigger_id');
    expect(slack.violations).toHaveLength(2);
  });

  it('drops an ack of 20,480 bytes on a socket only', async () => {
    const { app, form } = await openModal(transport, [input('Pool', { type: 'external_select' })]);
    const options = Array.from({ length: 100 }, (_, n) => option(`${'池'.repeat(40)}${n}`));
    app.options('value', ({ ack }) => ack({ options }));
    const searching = form.search('Pool', 'any');
    if (transport === 'socket') await expect(searching).rejects.toThrow('ack_too_large');
    else expect(await searching).toHaveLength(100);
  });

  it('stacks three deep, and closes one view at a time', async () => {
    const { client, admin, newTrigger } = await openModal(transport, [label]);
    const push = async (title: string) => client.views.push({ trigger_id: await newTrigger(), view: modal([], title) });
    await push('Second');
    await push('Third');
    await expect(push('Fourth')).rejects.toThrow('push_limit_reached');
    admin.modal?.close();
    expect(admin.modal?.title).toBe('Second');
  });

  it('submits what was entered along with the initial values', async () => {
    const { slack, admin, channel, form, submitted } = await openModal(transport, [
      label,
      input('Count', { type: 'plain_text_input', initial_value: '1' }),
      input('Reason', { type: 'plain_text_input' }, { optional: true }),
      input('Flags', { type: 'checkboxes', options: [option('Zone'), option('Protect')] }),
      input('Owner', { type: 'users_select' }),
      input('Where', { type: 'conversations_select', default_to_current_conversation: true }),
    ]);
    await expect(form.submit()).rejects.toThrow('"Label" is required');
    form.fill('Label', 'far_too_long');
    await expect(form.submit()).rejects.toThrow('at most 8');
    form.fill('Label', 'ora');
    await form.choose('Flags', 'Zone', 'Prot');
    await expect(form.choose('Owner', channel)).rejects.toThrow('does not offer');
    await form.choose('Owner', admin);

    expect(textOf(form).split('\n')).toEqual([
      'Create volume',
      'Label: ora',
      'Count: 1',
      'Reason (optional):',
      'Flags: ☑ Zone  ☑ Protect',
      'Owner: [ @storage-admin ▾ ]',
      'Where: [ #storage ▾ ]',
      '[ Next ]',
    ]);
    await form.submit();
    expect(submitted.map((view) => view.state.values)).toEqual([
      {
        Label: { value: { type: 'plain_text_input', value: 'ora' } },
        Count: { value: { type: 'plain_text_input', value: '1' } },
        Reason: { value: { type: 'plain_text_input', value: null } },
        Flags: { value: { type: 'checkboxes', selected_options: [option('Zone'), option('Protect')] } },
        Owner: { value: { type: 'users_select', selected_user: admin.id } },
        Where: { value: { type: 'conversations_select', selected_conversation: channel.id } },
      },
    ]);
    expect(admin.modal).toBeUndefined();
    expect(slack.violations).toEqual([]);
  });

  it('keeps typed text through an update while its ids stay the same, and refuses a stale hash', async () => {
    const size = input('Size', { type: 'plain_text_input' });
    const { slack, client, form } = await openModal(transport, [label, size]);
    const { id: view_id, hash } = form.view;
    form.fill('Label', 'ora');
    form.fill('Size', '1TiB');

    await client.views.update({ view_id, hash, view: modal([label, { ...size, block_id: 'renamed' }]) });
    expect([form.value('Label'), form.value('Size')]).toEqual(['ora', undefined]);
    await expect(client.views.update({ view_id, hash, view: modal([]) })).rejects.toThrow('hash_conflict');
    expect(slack.violations).toEqual([]);
  });

  it('looks options up without revealing the other inputs, and checks the reply', async () => {
    const { slack, app, form } = await openModal(transport, [label, pool]);
    const lookUps: BlockSuggestion[] = [];
    app.options('value', async ({ ack, body }) => {
      lookUps.push(body);
      const names = body.value === 'all' ? Array(101).fill('pool') : ['gold-1 (2 TiB)', 'gold-2 (5 TiB)'];
      await ack({ options: names.map(option) });
    });
    form.fill('Label', 'ora');

    expect(await form.search('Pool', 'gold')).toEqual(['gold-1 (2 TiB)', 'gold-2 (5 TiB)']);
    expect(lookUps[0]?.view?.state.values).toEqual({});
    await expect(form.search('Pool', 'go')).rejects.toThrow('under 3 characters');
    await expect(form.choose('Pool', 'gold')).rejects.toThrow('More than one');
    await form.choose('Pool', 'gold-2');
    expect(form.value('Pool')).toBe('gold-2 (5 TiB)');
    await expect(form.search('Pool', 'all')).rejects.toThrow('invalid_ack');
    expect(slack.violations).toHaveLength(1);
  });

  it('picks only an option that was listed, by its value, and without another look-up', async () => {
    const { app, form } = await openModal(transport, [pool]);
    const queries: string[] = [];
    const namesakes = ['1', '2'].map((value) => ({ ...option('gold (2 TiB)'), value }));
    app.options('value', async ({ ack, body }) => {
      queries.push(body.value);
      await ack({ options: namesakes });
    });
    await expect(form.pick('Pool', '2')).rejects.toThrow('has not offered');
    await form.listOptions('Pool', 'gold');
    await expect(form.pick('Pool', '1', '2')).rejects.toThrow('at most 1');
    await form.pick('Pool', '2');
    expect([form.selectedOptions('Pool').map(({ value }) => value), queries]).toEqual([['2'], ['gold']]);
  });

  it('reports buttons and dispatching inputs, with no response URL or channel', async () => {
    const tiers = { type: 'radio_buttons' as const, options: [option('Gold')] };
    const { app, form } = await openModal(transport, [
      input('Quiet', tiers),
      input('Tier', tiers, { dispatch_action: true }),
      buttons('Advanced'),
    ]);
    const actions: BlockAction[] = [];
    app.action<BlockAction>(/./, async ({ ack, body }) => {
      actions.push(body);
      await ack();
    });
    await form.choose('Quiet', 'Gold');
    await form.choose('Tier', 'Gold');
    await form.click('Advanced');

    expect(actions).toMatchObject([{ actions: [{ block_id: 'Tier' }] }, { actions: [{ action_id: 'Advanced' }] }]);
    expect(actions[0]?.view?.state.values.Tier?.value?.selected_option?.value).toBe('Gold');
    expect(actions[1]).not.toHaveProperty('response_url');
    expect(actions[1]).not.toHaveProperty('channel');
  });

  it('applies errors, update, push and clear, but not an error for a block that is no input', async () => {
    const { slack, admin, form, acks } = await openModal(transport, [label]);
    acks.push(
      { response_action: 'errors', errors: { Label: 'Taken' } },
      { response_action: 'errors', errors: { Size: 'Too big' } },
      { response_action: 'update', view: modal([label], 'Again') },
      { response_action: 'push', view: modal([section('Plan')], 'Review') },
      { response_action: 'clear' },
    );
    form.fill('Label', 'ora');

    await form.submit();
    expect(form.errors).toEqual({ Label: 'Taken' });
    await expect(form.submit()).rejects.toThrow('/errors/Size');
    await form.submit();
    expect(form.title).toBe('Again');
    await form.submit();
    expect(admin.modal?.title).toBe('Review');
    await expect(form.submit()).rejects.toThrow('under another modal');
    await admin.modal?.submit();
    expect(admin.modal).toBeUndefined();
    expect(slack.violations).toHaveLength(1);
  });
});
