// The package has no types of its own.
declare module 'saxen' {
  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, attributes: () => Record<string, string>, decode: (text: string) => string) => void,
    ): this;
    /** Both throw if the XML is malformed. */
    write(xml: string): void;
    end(): void;
  }
}
