import type { SecretFolder } from '../hid/secrets.ts';
import { type Clock, SECOND } from '../runtime/clock.ts';
import { withTimeout } from '../runtime/tasks.ts';
import { undoSlackFormatting } from '../text/typed-text.ts';
import { normalizeName } from '../text/words.ts';

const READ_AGAIN_AFTER = 10 * SECOND;
/** A folder on a mount that hangs must not hold up a stop. */
const PATIENCE = SECOND;
/** From this length on, a secret is not part of another word by chance. */
const UNMISTAKABLE_LENGTH = 12;
const SHORTEST_DISTINCTIVE_LENGTH = 6;

interface KnownSecret {
  /** A setting's name, or secret:NAME. */
  name: string;
  spelling: string;
}

/** Phones change the case of a first letter, and quotes and dashes anywhere. */
const comparable = (text: string): string => normalizeName(text.replace(/[–—]/g, '--')).replace(/\s+/g, ' ').trim();

const spellingsOf = (name: string, secret: string): KnownSecret[] =>
  secret.split('\n').flatMap((line) => (line.trim() ? { name, spelling: comparable(line) } : []));

/** A community string such as "public" is also a word in a reason, or the name of a share. */
const couldBeOrdinaryWord = (spelling: string): boolean =>
  spelling.length < SHORTEST_DISTINCTIVE_LENGTH ||
  (spelling.length < UNMISTAKABLE_LENGTH && /^(\p{L}+|\d+)$/u.test(spelling));

function holds(text: string, spelling: string): boolean {
  if (spelling.length >= UNMISTAKABLE_LENGTH) return text.includes(spelling);
  const pieces = text.split(spelling);
  return pieces.slice(1).some((after, at) => !/[a-z\d]$/.test(pieces[at] ?? '') && !/^[a-z\d]/.test(after));
}

/** Recognises the bot's own credentials, and the contents of the files in HIDBOT_SECRETS_DIR, in what people type. */
export class KnownSecrets {
  readonly #folder: Pick<SecretFolder, 'names' | 'read'>;
  readonly #clock: Clock;
  readonly #ofSettings: KnownSecret[];
  #ofFiles: KnownSecret[] = [];
  #reading: { at: number; done: Promise<unknown> } | undefined;

  constructor(
    folder: Pick<SecretFolder, 'names' | 'read'>,
    settings: Record<string, string | undefined>,
    clock: Clock,
  ) {
    this.#folder = folder;
    this.#clock = clock;
    this.#ofSettings = Object.entries(settings).flatMap(([name, secret = '']) => spellingsOf(name, secret));
  }

  /** The name of a secret that the text holds. One that could be an ordinary word counts only as a whole command line. */
  async nameOfSecretIn(typed: string, { isCommandLine }: { isCommandLine: boolean }): Promise<string | undefined> {
    await this.#readFilesIfDue();
    const secrets = [...this.#ofSettings, ...this.#ofFiles];
    const isFileReference = (word: string): boolean => this.#ofFiles.some(({ name }) => name.toLowerCase() === word);
    const texts = [typed, undoSlackFormatting(typed)].map((text) =>
      comparable(text).replace(/secret:[\w.-]+/g, (word) => (isFileReference(word) ? '' : word)),
    );
    const isWholeLine = (spelling: string): boolean =>
      isCommandLine && texts.some((text) => [text, text.replace(/^([*_"'`]{1,3})(.*)\1$/, '$2')].includes(spelling));
    return secrets.find(({ spelling }) =>
      couldBeOrdinaryWord(spelling) ? isWholeLine(spelling) : texts.some((text) => holds(text, spelling)),
    )?.name;
  }

  async #readFilesIfDue(): Promise<void> {
    const now = this.#clock.monotonic();
    if (!this.#reading || now - this.#reading.at >= READ_AGAIN_AFTER)
      this.#reading = { at: now, done: withTimeout(this.#clock, PATIENCE, this.#readFiles()) };
    await this.#reading.done;
  }

  async #readFiles(): Promise<void> {
    const names = await this.#folder.names();
    // A file that cannot be read is reported when a change needs it.
    const files = names.map(async (name) =>
      spellingsOf(`secret:${name}`, await this.#folder.read(name).catch(() => '')),
    );
    this.#ofFiles = (await Promise.all(files)).flat();
  }
}
