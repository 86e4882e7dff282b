/** Learns which fields a schema looked for and no record had. The schemas are lenient, and would not say. */
export class AbsentReplyFieldTracker {
  readonly #sought = new Set<string>();
  readonly #found = new Set<string>();

  /** Every name here comes from a schema, never from a reply. */
  get fields(): string[] {
    return [...this.#sought].filter((field) => !this.#found.has(field));
  }

  watch(value: unknown, prefix = ''): unknown {
    if (Array.isArray(value)) return value.map((item) => this.watch(item, prefix));
    if (!(value instanceof Object)) return value;
    return new Proxy(value, {
      // An optional field is not fetched unless it is there.
      has: (target, key) => {
        if (typeof key === 'string' && !(key in target)) this.#sought.add(prefix + key);
        return key in target;
      },
      get: (target, key) => {
        const member = Reflect.get(target, key);
        // `await` looks for `then`, and the language for whatever every object has.
        if (typeof key === 'symbol' || key === 'then' || key in Object.prototype) return member;
        (key in target ? this.#found : this.#sought).add(prefix + key);
        return this.watch(member, `${prefix}${key}.`);
      },
    });
  }
}
