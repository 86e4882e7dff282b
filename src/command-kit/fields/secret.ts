import { isSecretName, NoSuchSecret } from '../../hid/secrets.ts';
import { Refusal } from '../../text/refusal.ts';
import { inlineCode, type RichText, richText } from '../../text/rich-text.ts';
import type { FieldWording } from './basic.ts';
import type { Field } from './field.ts';

const PREFIX = /^secret:/i;

/** Refuses words that may be a secret. Its text must repeat none of them. */
export class ExposedSecretRefusal extends Refusal {
  override readonly exposesSecret = true;

  constructor(problem: RichText, field?: string) {
    super(
      richText`${problem} If a real secret was typed, Slack has seen it, so change it. hidbot has not kept it.`,
      field,
    );
  }
}

export const HOW_TO_NAME_A_SECRET = richText`${inlineCode('secret:NAME')}, where NAME is a file in HIDBOT_SECRETS_DIR`;

/** Refuses a secret that was typed out, without repeating it. */
export function requireSecretName(typed: string, label: string): string {
  const name = typed.replace(PREFIX, '');
  if (PREFIX.test(typed) && isSecretName(name)) return name;
  throw new ExposedSecretRefusal(
    richText`Slack has no hidden input, so give the ${label.toLowerCase()} as ${HOW_TO_NAME_A_SECRET}.`,
  );
}

/** A password, community string or licence key. Its value is the name of the file that holds it. */
export function secretField({
  label,
  hint = 'A file in HIDBOT_SECRETS_DIR, never the secret itself.',
}: FieldWording): Field<string> {
  const option = (name: string) => ({ value: `secret:${name}`, label: name });
  return {
    label,
    hint,
    metavar: 'secret:NAME',
    takes: 'word',
    required: true,
    secret: true,
    control: {
      kind: 'lookup',
      async search(query, { hid }) {
        const wanted = query.replace(PREFIX, '').toLowerCase();
        return (await hid.secrets.names()).filter((name) => name.toLowerCase().includes(wanted)).map(option);
      },
    },
    async read(words, { hid }) {
      const name = requireSecretName(words.join(' '), label);
      await hid.secrets.locate(name).catch((error: unknown) => {
        throw error instanceof NoSuchSecret ? new ExposedSecretRefusal(error.message) : error;
      });
      return name;
    },
    chosen: (name) => [option(name)],
  };
}
