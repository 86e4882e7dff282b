const HIDDEN = '[hidden]';
const SECRET_KEY = /passw(or)?d|community|secret|licen[cs]e_?key|credential/i;
const LABELLED =
  /((?:passw(?:or)?d|community(?:String)?|licen[cs]eKeys?)["']?\s*[=:]\s*)("[^"]*"|'[^']*'|\[[^\]]*\]|[^\s,;)}]+)/gi;
/** Where HID's words are, in a job or an error. Ids and statuses are left whole, whatever a short secret might match. */
const PROSE_KEY = /^(title|message|reportMessage|messageParameters)$/;
const EXACT_KEY = /^(messageCode|volumeId)$/;

/** Keeps secrets out of what HID says in words. Its schemas drop the ones that it gives in fields of their own. */
export class SecretRedactor {
  readonly #known = new Set<string>();

  learn(secret: string): void {
    if (secret === '') return;
    for (const spelling of [
      secret,
      JSON.stringify(secret).slice(1, -1),
      encodeURIComponent(Buffer.from(secret).toString()),
    ]) {
      this.#known.add(spelling);
    }
  }

  redacted(content: unknown): unknown {
    if (!(content instanceof Object)) return content;
    if (Array.isArray(content)) return content.map((item) => this.redacted(item));
    const entries = Object.entries(content);
    // A parameter named as a secret gives its value away, and the message beside it may spell that out too.
    const local = entries.flatMap(([key, value]) => (PROSE_KEY.test(key) ? secretsIn(value) : []));
    const secrets = () => [...this.#known, ...local].sort((a, b) => b.length - a.length);
    return Object.fromEntries(
      entries.map(([key, value]) => [key, PROSE_KEY.test(key) ? without(secrets(), value) : this.redacted(value)]),
    );
  }
}

function secretsIn(value: unknown, named = false): string[] {
  if (typeof value === 'string') return named && value !== '' ? [value] : [];
  return value instanceof Object
    ? Object.entries(value).flatMap(([key, inner]) => secretsIn(inner, named || SECRET_KEY.test(key)))
    : [];
}

function without(secrets: string[], value: unknown): unknown {
  if (typeof value === 'string') {
    return secrets.reduce((text, secret) => text.replaceAll(secret, HIDDEN), value).replace(LABELLED, `$1${HIDDEN}`);
  }
  if (!(value instanceof Object)) return value;
  if (Array.isArray(value)) return value.map((item) => without(secrets, item));
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key, EXACT_KEY.test(key) ? inner : without(secrets, inner)]),
  );
}
