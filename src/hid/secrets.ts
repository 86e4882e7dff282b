import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { decodeText, hasDoubtfulLetters } from '../text/decoding.ts';
import { Refusal } from '../text/refusal.ts';

const NAME = /^\w[\w.-]{0,63}$/;
const LARGEST = 64 * 1024;

export const isSecretName = (name: string): boolean => NAME.test(name);

/** Does not repeat the name, in case it is the secret itself. */
export class NoSuchSecret extends Refusal {}

/** The folder of secrets that commands may name. Only `read` opens a file, to send a secret or to recognise a typed one. */
export class SecretFolder {
  readonly #folder: string | undefined;

  constructor(folder: string | undefined) {
    this.#folder = folder;
  }

  async names(): Promise<string[]> {
    const entries = this.#folder === undefined ? [] : await readdir(this.#folder).catch(() => []);
    const usable = await Promise.all(
      entries.map((name) =>
        this.locate(name).then(
          () => [name],
          () => [],
        ),
      ),
    );
    return usable.flat().sort();
  }

  /** The file that holds a secret. A link may lead elsewhere in the folder, as Kubernetes' do, but not out of it. */
  async locate(name: string): Promise<string> {
    if (this.#folder === undefined)
      throw new Refusal('hidbot has no folder of secrets: its operator must set HIDBOT_SECRETS_DIR.');
    const absent = new NoSuchSecret('HIDBOT_SECRETS_DIR has no secret of that name.');
    if (!isSecretName(name)) throw absent;
    const [folder, file] = await Promise.all([realpath(this.#folder), realpath(join(this.#folder, name))]).catch(
      () => [],
    );
    const info = folder && file?.startsWith(folder + sep) ? await stat(file) : undefined;
    if (!file || !info?.isFile()) throw absent;
    if (info.size === 0 || info.size > LARGEST) throw new Refusal(`The secret ${name} is empty, or over 64 KiB.`);
    return file;
  }

  async read(name: string): Promise<string> {
    const bytes = await readFile(await this.locate(name)).catch(({ code }: NodeJS.ErrnoException) => {
      throw new Refusal(`The secret ${name} cannot be read (${code}).`);
    });
    const decoded = decodeText(bytes);
    // Most editors end a file with a line break.
    const secret = decoded.text.replace(/\r?\n$/, '');
    if (secret.includes('\0') || hasDoubtfulLetters(secret, decoded))
      throw new Refusal(`The secret ${name} is in an unknown encoding. Save its file as UTF-8.`);
    if (secret === '') throw new Refusal(`The secret ${name} is empty.`);
    return secret;
  }
}
