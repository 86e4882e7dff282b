import type { MessageBody } from '../limits.ts';
import type { AppActivityLog, VisibleWorkspaceChange } from './activity.ts';
import type { WorkspaceDirectory } from './directory.ts';
import { mentionsIn } from './mentions.ts';
import type { Message, MessageMetadata } from './message.ts';

type Placement = Pick<
  Message,
  'channel' | 'threadTs' | 'author' | 'broadcast' | 'visibleTo' | 'metadata' | 'files' | 'enclosed'
> & {
  linkNames?: boolean;
};

/** Every message in the workspace, public or ephemeral. */
export class MessageStore {
  readonly #now: () => number;
  readonly #directory: WorkspaceDirectory;
  readonly #activity: AppActivityLog;
  readonly #byTs = new Map<string, Message>();
  /** Public messages under their channel's id, ephemeral ones under their reader's. */
  readonly #byAudience = new Map<string, Message[]>();
  readonly #earlierVersions = new Map<string, MessageBody[]>();
  readonly #deleted = new WeakSet<Message>();
  #lastMicrosecond = 0;

  constructor(now: () => number, directory: WorkspaceDirectory, activity: AppActivityLog) {
    this.#now = now;
    this.#directory = directory;
    this.#activity = activity;
  }

  /** Unique and rising even while the clock stands still. */
  newTs(): string {
    this.#lastMicrosecond = Math.max(this.#lastMicrosecond + 1, Math.floor(this.#now()) * 1000);
    const fraction = String(this.#lastMicrosecond % 1e6).padStart(6, '0');
    return `${Math.floor(this.#lastMicrosecond / 1e6)}.${fraction}`;
  }

  find(ts: string): Message | undefined {
    return this.#byTs.get(ts);
  }

  findPublic(channel: string, ts: string): Message | undefined {
    const message = this.find(ts);
    return message?.channel === channel && !message.visibleTo ? message : undefined;
  }

  /** False for a copy taken earlier, which stands for a client that has not heard. */
  isDeleted(message: Message): boolean {
    return this.#deleted.has(message);
  }

  /** The live list for a channel or for a reader of ephemeral messages, oldest first. */
  addressedTo(id: string): Message[] {
    const messages = this.#byAudience.get(id) ?? [];
    this.#byAudience.set(id, messages);
    return messages;
  }

  repliesTo(parent: Message): Message[] {
    return this.addressedTo(parent.channel).filter((message) => message.threadTs === parent.ts);
  }

  /** What the message said before each edit, newest first. */
  earlierVersionsOf(message: Message): MessageBody[] {
    return this.#earlierVersions.get(message.ts) ?? [];
  }

  post(content: MessageBody, { linkNames, ...placement }: Placement): Message {
    const parent = placement.threadTs ? this.findPublic(placement.channel, placement.threadTs) : undefined;
    const mentions = mentionsIn(content, linkNames);
    const message: Message = {
      ...placement,
      ...content,
      ts: this.newTs(),
      // Threads do not nest, and a reply to a message that is gone lands in the channel.
      threadTs: parent?.threadTs ?? parent?.ts,
      edits: 0,
      pings: mentions,
      mentions,
      names: this.#directory.namesIn(content),
    };
    this.#byTs.set(message.ts, message);
    this.addressedTo(message.visibleTo ?? message.channel).push(message);
    this.#announceContent('posted', message);
    return message;
  }

  edit(message: Message, content: MessageBody, metadata?: MessageMetadata): void {
    const { text, blocks } = message;
    this.#earlierVersions.set(message.ts, [{ text, blocks }, ...this.earlierVersionsOf(message)]);
    message.text = content.text;
    message.blocks = content.blocks;
    message.metadata = metadata ?? message.metadata;
    message.mentions = mentionsIn(content);
    message.names = this.#directory.namesIn(content);
    message.edits += 1;
    this.#announceContent('edited', message);
  }

  delete({ ts }: Message): void {
    const message = this.find(ts);
    if (!message) return;
    this.#byTs.delete(ts);
    this.#deleted.add(message);
    const alongside = this.addressedTo(message.visibleTo ?? message.channel);
    alongside.splice(alongside.indexOf(message), 1);
    this.#announce('deleted', message);
  }

  #announceContent(kind: 'posted' | 'edited', message: Message): void {
    // Slack accepts this, and then has nothing to put in a notification or to give a screen reader.
    if (message.text === '' && message.blocks.length > 0)
      this.#activity.recordViolation(`message ${message.ts} has blocks but no top-level text`);
    this.#announce(kind, message);
  }

  #announce(kind: VisibleWorkspaceChange['kind'], message: Message): void {
    const person = message.visibleTo ? this.#directory.accounts.get(message.visibleTo) : undefined;
    this.#activity.announce({ kind, message, person });
  }
}
