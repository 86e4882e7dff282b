import { inputBlocksOf } from '../slack/block-kit/blocks.ts';
import type { OptionObject } from '../slack/block-kit/composition.ts';
import { emojiForShortcode } from '../slack/plain-text/emoji.ts';
import { labelOfElement, optionText } from '../slack/plain-text/labels.ts';
import { mrkdwnToPlainText, textObjectToPlainText } from '../slack/plain-text/mrkdwn.ts';
import type { Modal, Person } from '../slack/stand-in.ts';
import { channelsVisibleTo, type DemoSession, messagesVisibleTo } from './demo-setup.ts';

export const toPageOption = (option: OptionObject) => ({
  value: option.value,
  text: optionText(option),
  detail: option.description && textObjectToPlainText(option.description),
});

export type PageOption = ReturnType<typeof toPageOption>;

function formOf(modal: Modal) {
  const { id, title, blocks, submit, close } = modal.view;
  const inputs = inputBlocksOf(blocks).map((block) => {
    const label = labelOfElement({ block, element: block.element });
    return {
      id: block.block_id,
      label,
      values: [modal.value(label) ?? []].flat(),
      selected: modal.selectedOptions(label).map(toPageOption),
      error: modal.errors[label],
    };
  });
  return { id, title: title.text, blocks, submit: submit?.text, close: close?.text ?? 'Close', inputs };
}

/** What one person's Slack client shows. */
export function screenStateFor(session: DemoSession, person: Person) {
  const { personas, channels, faults, broken, hold } = session;
  const { modal, home } = person;
  const messages = messagesVisibleTo(session, person);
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
    channels: channelsVisibleTo(session, person).map(({ id, name, dmWith }) => ({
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
      text: mrkdwnToPlainText(text, names),
      blocks,
      files: files.map(({ name }) => name),
    })),
    home: home?.view.blocks,
    modal: modal && formOf(modal),
  };
}

export type ScreenState = ReturnType<typeof screenStateFor>;

/** With mrkdwn and emoji already read, so that the page parses no text. */
export const screenAsJson = (screen: ScreenState): string =>
  JSON.stringify(screen, (_, value) => {
    if (value?.type === 'mrkdwn') return { type: 'plain_text', text: mrkdwnToPlainText(value.text, screen.names) };
    return value?.type === 'emoji' ? { type: 'text', text: emojiForShortcode(value.name) } : value;
  });
