import { type Block, interactiveElementsOf } from '../block-kit/blocks.ts';
import { optionsIn } from '../block-kit/composition.ts';
import type { DeliveryOptions, PayloadSender } from '../delivery/payload-sender.ts';
import { isButton, labelOfElement, quotedLabels, requireOptionByText } from '../plain-text/labels.ts';
import { buttonsOf } from '../text.ts';
import { type Account, type Channel, canSeeChannel, type Profile, teamIdOfAccount } from '../workspace/directory.ts';
import type { Message } from '../workspace/message.ts';
import { showInteractionResponse } from '../workspace/response-urls.ts';
import { isSubscribedToEvent, type Workspace } from '../workspace/workspace.ts';
import { escapeCommandText, escapeMessageText } from './escape-typed.ts';
import { HomeTab } from './home-tab.ts';
import type { MessageEventOptions, MessageEventSender } from './message-events.ts';
import { Modal } from './modal.ts';
import {
  type ElementWithInputValue,
  homeOpenedPayload,
  messageBlockActionPayload,
  slashCommandPayload,
} from './payloads.ts';

const boldCell = (text: string) => ({
  type: 'rich_text',
  elements: [{ type: 'rich_text_section', elements: [{ type: 'text', text, style: { bold: true } }] }],
});

const pastedTable = ([header = [], ...rows]: string[][]) => ({
  type: 'table',
  rows: [header.map(boldCell), ...rows.map((row) => row.map((text) => (text ? { type: 'raw_text', text } : null)))],
});

export interface ClickOptions extends DeliveryOptions {
  /** The client is behind: the button may since have been edited away, or the message deleted. */
  stale?: boolean;
}

export interface SayOptions extends MessageEventOptions {
  /** The text is already as Slack delivers it, as for a mention that was picked with no space after it. */
  raw?: boolean;
  /** The message in whose thread to reply. */
  thread?: Message;
  /** Also sends the reply to the channel. */
  broadcast?: boolean;
  file?: { name: string; content: string | Buffer };
  /** Cells pasted from a spreadsheet. Slack makes rich text of a bold one, as the first row is here. */
  cells?: string[][];
}

/** Someone at a Slack client. */
export class Person implements Account {
  readonly id: string;
  readonly name: string;
  readonly profile: Profile;
  readonly #workspace: Workspace;
  readonly #sender: PayloadSender;
  readonly #events: MessageEventSender;

  constructor(workspace: Workspace, sender: PayloadSender, events: MessageEventSender, account: Account) {
    this.id = account.id;
    this.name = account.name;
    this.profile = account.profile;
    this.#workspace = workspace;
    this.#sender = sender;
    this.#events = events;
  }

  get ephemerals(): Message[] {
    return this.#workspace.messageStore.addressedTo(this.id);
  }

  get modal(): Modal | undefined {
    const top = this.#workspace.views.stackOf(this).at(-1);
    return top && new Modal(this.#workspace, this.#sender, top);
  }

  /** Undefined until the app has published one. */
  get home(): HomeTab | undefined {
    const published = this.#workspace.homes.of(this);
    return published && new HomeTab(this.#workspace, this.#sender, published);
  }

  /** Resolves at the ack, which comes before the app has published anything. */
  async openHome(repeat: DeliveryOptions = {}): Promise<void> {
    if (isSubscribedToEvent(this.#workspace, 'app_home_opened'))
      await this.#sender.sendEvent(homeOpenedPayload(this.#workspace, this), repeat);
  }

  /** Posts an ordinary message, and resolves once the app has acknowledged any event that it gets for it. */
  async say(
    channel: Channel,
    text: string,
    { thread, broadcast, file, cells, raw, ...options }: SayOptions = {},
  ): Promise<Message> {
    const { directory, messageStore, files } = this.#workspace;
    if (!canSeeChannel(this, channel)) throw new Error(`${this.name} is not in #${channel.name}.`);
    const author = {
      id: this.id,
      teamId: teamIdOfAccount(this),
      ...(this.profile.bot && { botId: `B${this.id.slice(1)}` }),
    };
    const enclosed = {
      ...(file && { files: [files.onTheWire(files.add(file.name, Buffer.from(file.content)))] }),
      ...(cells && { attachments: [{ id: 1, blocks: [pastedTable(cells)] }] }),
    };
    const message = messageStore.post(
      { text: raw ? text : escapeMessageText(text, directory), blocks: [] },
      { channel: channel.id, threadTs: thread?.ts, broadcast, author, enclosed },
    );
    await this.#events.send('posted', message, options);
    return message;
  }

  async edit(message: Message, text: string): Promise<void> {
    const { directory, messageStore } = this.#workspace;
    this.#requireOwn(message);
    messageStore.edit(message, { text: escapeMessageText(text, directory), blocks: [] });
    await this.#events.send('edited', message);
  }

  async delete(message: Message): Promise<void> {
    this.#requireOwn(message);
    this.#workspace.messageStore.delete(message);
    await this.#events.send('deleted', message);
  }

  async type(channel: Channel, line: string, repeat?: DeliveryOptions): Promise<void> {
    const { slashCommand } = this.#workspace;
    const [command] = line.split(/\s/, 1);
    if (command !== slashCommand) throw new Error(`${command} is not a command here; the app has ${slashCommand}.`);
    await this.typeRaw(
      channel,
      escapeCommandText(line.slice(slashCommand.length).trim(), this.#workspace.directory),
      repeat,
    );
  }

  /** Sends `text` as what follows the command, untouched. */
  async typeRaw(channel: Channel, text: string, repeat: DeliveryOptions = {}): Promise<void> {
    const { scopes, activity, messageStore, slashCommand } = this.#workspace;
    if (!canSeeChannel(this, channel)) throw new Error(`${this.name} is not in #${channel.name}.`);
    if (!scopes.includes('commands')) {
      activity.recordViolation(`${slashCommand}: missing_scope (needs commands)`);
      throw new Error(`${slashCommand} does not exist without the commands scope.`);
    }
    const payload = slashCommandPayload(this.#workspace, this, channel, slashCommand, text);
    await this.#sender.deliver({ type: 'slash_commands', payload }, repeat, (acks) => {
      for (const ack of acks) showInteractionResponse(messageStore, { channel: channel.id, person: this.id }, ack);
    });
  }

  /** Presses the first button with this label, and agrees to any confirmation it asks for. */
  async click(message: Message, label: string, { stale, ...repeat }: ClickOptions = {}): Promise<void> {
    const versions = [message, ...(stale ? this.#workspace.messageStore.earlierVersionsOf(message) : [])];
    for (const { blocks } of versions) {
      const button = interactiveElementsOf(blocks).find(
        (control) => isButton(control) && labelOfElement(control) === label,
      );
      if (button) return await this.#act(message, blocks, { ...button, answer: [] }, { stale, ...repeat });
    }
    throw new Error(`The message has no button "${label}"; it has ${quotedLabels(buttonsOf(message))}.`);
  }

  /** Picks from whichever of the message's static selects and overflow menus has the option. */
  async select(message: Message, text: string, options: ClickOptions = {}): Promise<void> {
    const offers = interactiveElementsOf(message.blocks).flatMap(({ block, element }) =>
      element.type === 'static_select' || element.type === 'overflow'
        ? optionsIn(element).map((option) => ({ ...option, block, element, answer: [option] }))
        : [],
    );
    await this.#act(message, message.blocks, requireOptionByText(offers, text), options);
  }

  #requireOwn({ author }: Message): void {
    if (author?.id !== this.id) throw new Error(`${this.name} did not write that message.`);
  }

  async #act(
    seen: Message,
    shown: Block[],
    action: ElementWithInputValue,
    { stale, ...repeat }: ClickOptions,
  ): Promise<void> {
    const { directory, messageStore } = this.#workspace;
    const channel = directory.channels.get(seen.channel);
    if (!channel || !canSeeChannel(this, channel) || (seen.visibleTo ?? this.id) !== this.id) {
      throw new Error(`${this.name} cannot see that message.`);
    }
    if (messageStore.isDeleted(seen) && !stale) throw new Error('That message has been deleted.');
    const message = messageStore.find(seen.ts) ?? seen;
    await this.#sender.notify(
      messageBlockActionPayload(this.#workspace, this, { channel, message, shown }, action),
      repeat,
    );
  }
}
