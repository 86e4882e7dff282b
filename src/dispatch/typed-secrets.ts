import { ExposedSecretRefusal, HOW_TO_NAME_A_SECRET } from '../command-kit/fields/secret.ts';
import { richText } from '../text/rich-text.ts';
import type { KnownSecrets } from './known-secrets.ts';
import { looksLikeSecret } from './secret-patterns.ts';

/** A command line, or what one input of a form holds. */
export interface TypedText {
  text: string;
  /** The input's name. A command line has none. */
  input?: string;
}

/** Repeats nothing of what was typed. */
export class TypedSecretRefusal extends ExposedSecretRefusal {
  /** Which of the bot's secrets it was, if it is one. That is for the audit log alone. */
  readonly secretName: string | undefined;

  constructor({ input }: TypedText, secretName?: string) {
    const what = secretName
      ? "That holds one of hidbot's secrets, so nothing was done."
      : 'That looks like a password or a token, so nothing was done. If it is neither, reword it or use an id.';
    super(richText`${what} Give a secret as ${HOW_TO_NAME_A_SECRET}.`, input);
    this.secretName = secretName;
  }
}

export function refusalOfSecretPattern(typed: TypedText[]): TypedSecretRefusal | undefined {
  const found = typed.find(({ text }) => looksLikeSecret(text));
  return found && new TypedSecretRefusal(found);
}

/** It confirms a guess at a secret, so it must not reach anyone who is not linked. */
export async function refusalOfKnownSecret(
  secrets: KnownSecrets,
  typed: TypedText[],
): Promise<TypedSecretRefusal | undefined> {
  for (const each of typed) {
    const name = await secrets.nameOfSecretIn(each.text, { isCommandLine: each.input === undefined });
    if (name) return new TypedSecretRefusal(each, name);
  }
  return undefined;
}
