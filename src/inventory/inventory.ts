import { type Clock, SECOND } from '../basics/clock.ts';
import { count, unique } from '../basics/words.ts';
import type { HidClient } from '../hid/client.ts';
import type { Read, Rows } from '../hid/endpoint.ts';

const KEEP = 30 * SECOND;

interface Answer<T> {
  askedAt: number;
  value: Promise<T>;
}

/** Answers by path. A path has one schema, so it settles the type. */
class Answers extends Map<string, Answer<unknown>> {
  to<T>(read: Read<T>): Answer<T> | undefined {
    return this.get(read.path) as Answer<T> | undefined;
  }
}

/** HID's recent answers, shared by everyone who asks. */
export class Inventory {
  readonly #hid: HidClient;
  readonly #clock: Clock;
  readonly #answers = new Answers();

  constructor(hid: HidClient, clock: Clock) {
    this.#hid = hid;
    this.#clock = clock;
  }

  /** A fresh reader asks HID itself for everything, as plans and the checks before a change must. */
  reader(source: 'cached' | 'fresh'): Reader {
    return new Reader((read) => {
      const known = source === 'cached' ? this.#answers.to(read) : undefined;
      return known && this.#clock.now() - known.askedAt < KEEP ? known : this.#ask(read);
    });
  }

  /** After a change, nothing read before it can be trusted. */
  forget(): void {
    this.#answers.clear();
  }

  dropExpired(): void {
    for (const [path, { askedAt }] of this.#answers) {
      if (this.#clock.now() - askedAt >= KEEP) this.#answers.delete(path);
    }
  }

  #ask<T>(read: Read<T>): Answer<T> {
    const answer = { askedAt: this.#clock.now(), value: this.#hid.read(read) };
    this.#answers.set(read.path, answer);
    answer.value.catch(() => this.#answers.get(read.path) === answer && this.#answers.delete(read.path));
    return answer;
  }
}

/** One request's view of HID: it reads each thing once, and remembers what it could not see. */
export class Reader {
  /** Sentences on what is missing from the answers, to be shown with them. */
  readonly gaps = new Set<string>();
  readonly #answers = new Answers();
  readonly #source: <T>(read: Read<T>) => Answer<T>;

  constructor(source: <T>(read: Read<T>) => Answer<T>) {
    this.#source = source;
  }

  /** When the oldest of its answers was asked for. */
  get asOf(): number | undefined {
    const oldest = [...this.#answers.values()].reduce((least, { askedAt }) => Math.min(least, askedAt), Infinity);
    return Number.isFinite(oldest) ? oldest : undefined;
  }

  read<T>(read: Read<T>): Promise<T> {
    const answer = this.#answers.to(read) ?? this.#source(read);
    this.#answers.set(read.path, answer);
    return answer.value;
  }

  async list<T>(read: Read<Rows<T>>, noun: string): Promise<T[]> {
    const { rows, unreadable } = await this.read(read);
    if (unreadable.length > 0) {
      const causes = unique(unreadable).slice(0, 3).join('; ');
      this.gaps.add(`Left out: ${count(unreadable.length, noun)} from HID that could not be read (${causes}).`);
    }
    return rows;
  }
}
