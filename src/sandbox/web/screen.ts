import { inputsOf } from '../slack/block-kit/blocks.ts';
import { emoji } from '../slack/plain-text/emoji.ts';
import { labelOf } from '../slack/plain-text/labels.ts';
import { readMrkdwn } from '../slack/plain-text/mrkdwn.ts';
import type { Modal, Person } from '../slack/stand-in.ts';
import { channelsOf, type DemoSession, messagesFor } from './demo-setup.ts';

function formOf(modal: Modal) {
  const { id, title, blocks, submit, close } = modal.view;
  const inputs = inputsOf(blocks).map((block) => {
    const label = labelOf({ block, element: block.element });
    return { id: block.block_id, label, values: [modal.value(label) ?? []].flat(), error: modal.errors[label] };
  });
  return { id, title: title.text, blocks, submit: submit?.text, close: close?.text ?? 'Close', inputs };
}

/** What one person's Slack client shows. */
export function screenOf(session: DemoSession, person: Person) {
  const { personas, channels, faults, broken, hold } = session;
  const { modal, home } = person;
  const messages = messagesFor(session, person);
  const names: Record<string, string> = Object.fromEntries(
    [{ id: session.slack.botUserId, name: 'hidbot' }, ...personas.map((persona) => persona.person), ...channels].map(
      ({ id, name }) => [id, name],
    ),
  );
  return {
    me: person.id,
    hold,
    names,
    personas: personas.map(({ person: { id, name }, role }) => ({ id, name, role })),
    channels: channelsOf(session, person).map(({ id, name, dmWith }) => ({
      id,
      title: dmWith ? 'Messages' : `#${name}`,
    })),
    faults: faults.map((fault) => ({
      broken: broken.has(fault),
      label: broken.has(fault) ? fault.mendLabel : fault.breakLabel,
    })),
    messages: messages.map(({ ts, channel, threadTs, author, visibleTo, text, blocks, files = [] }) => ({
      ts,
      channel,
      threadTs,
      author: author ? names[author.id] : 'hidbot',
      ephemeral: visibleTo !== undefined,
      text: readMrkdwn(text, names),
      blocks,
      files: files.map(({ name }) => name),
    })),
    home: home?.view.blocks,
    modal: modal && formOf(modal),
  };
}

export type Screen = ReturnType<typeof screenOf>;

/** With mrkdwn and emoji already read, so that the page parses no text. */
export const screenAsJson = (screen: Screen): string =>
  JSON.stringify(screen, (_, value) => {
    if (value?.type === 'mrkdwn') return { type: 'plain_text', text: readMrkdwn(value.text, screen.names) };
    return value?.type === 'emoji' ? { type: 'text', text: emoji(value.name) } : value;
  });
