// The package has no types of its own.
declare module 'saxen' {
  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, attributes: () => Record<string, string>, decode: (text: string) => string) => void,
    ): this;
    /** Throws if the XML is malformed. */
    parse(xml: string): void;
  }
}
