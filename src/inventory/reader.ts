import type { Capabilities, Capability } from '../hid/capabilities.ts';
import type { HidRead, HidRows } from '../hid/endpoint.ts';
import { countOf, unique } from '../text/words.ts';

export interface CachedRead<T> {
  askedAt: number;
  /** Orders answers that were asked for in the same millisecond. */
  serial: number;
  value: Promise<T>;
  state: 'coming' | 'short' | 'long' | 'being refreshed';
}

/** Answers by path. A path has one schema, so it settles the type. */
export class CachedReads extends Map<string, CachedRead<unknown>> {
  to<T>(read: HidRead<T>): CachedRead<T> | undefined {
    return this.get(read.path) as CachedRead<T> | undefined;
  }
}

/** One request's view of HID: it reads each thing once, and remembers what it could not see. */
export class InventoryReader {
  /** Sentences on what is missing from the answers, to be shown with them. */
  readonly gaps = new Set<string>();
  readonly #answers = new CachedReads();
  readonly #capabilities: () => Promise<Capabilities>;
  readonly #source: <T>(read: HidRead<T>) => CachedRead<T>;

  constructor(capabilities: () => Promise<Capabilities>, source: <T>(read: HidRead<T>) => CachedRead<T>) {
    this.#capabilities = capabilities;
    this.#source = source;
  }

  /** When the oldest of its answers was asked for, on the monotonic clock. */
  get asOf(): number | undefined {
    const oldest = [...this.#answers.values()].reduce((least, { askedAt }) => Math.min(least, askedAt), Infinity);
    return Number.isFinite(oldest) ? oldest : undefined;
  }

  read<T>(read: HidRead<T>): Promise<T> {
    const answer = this.#answers.to(read) ?? this.#source(read);
    this.#answers.set(read.path, answer);
    return answer.value;
  }

  async offers(capability: Capability): Promise<boolean> {
    return (await this.#capabilities()).has(capability);
  }

  async list<T>(read: HidRead<HidRows<T>>, noun: string): Promise<T[]> {
    const { rows, unreadable } = await this.read(read);
    if (unreadable.length > 0) {
      const causes = unique(unreadable).slice(0, 3).join('; ');
      this.gaps.add(`Left out: ${countOf(unreadable.length, noun)} from HID that could not be read (${causes}).`);
    }
    return rows;
  }
}
