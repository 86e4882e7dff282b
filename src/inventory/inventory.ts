import { type Clock, MINUTE, SECOND } from '../basics/clock.ts';
import { count, unique } from '../basics/words.ts';
import type { Capabilities, Capability } from '../hid/capabilities.ts';
import type { HidClient } from '../hid/client.ts';
import type { Read, Rows } from '../hid/endpoint.ts';
import type { Db } from '../store/store.ts';
import { collectSooner } from './heap.ts';
import { spoils } from './touches.ts';

const KEEP = 30 * SECOND;

/** A long list is costly to HID and slow to come. It is shown for longer, and read again behind an answer rather than before it. */
const LONG_LIST = { rows: 5000, refreshAfter: MINUTE, keep: 15 * MINUTE };

interface Answer<T> {
  askedAt: number;
  /** Orders answers that were asked for in the same millisecond. */
  serial: number;
  value: Promise<T>;
  state: 'coming' | 'short' | 'long' | 'being refreshed';
}

const isLong = (value: unknown): boolean =>
  value instanceof Object && 'rows' in value && Array.isArray(value.rows) && value.rows.length >= LONG_LIST.rows;

/** Answers by path. A path has one schema, so it settles the type. */
class Answers extends Map<string, Answer<unknown>> {
  to<T>(read: Read<T>): Answer<T> | undefined {
    return this.get(read.path) as Answer<T> | undefined;
  }
}

/** HID's recent answers, shared by everyone who asks. Nothing is read that nobody has asked for. */
export class Inventory {
  readonly #hid: HidClient;
  readonly #db: Db;
  readonly #clock: Clock;
  readonly #answers = new Answers();
  readonly #touches = new Map<string, number>();
  #asked = 0;

  constructor(hid: HidClient, db: Db, clock: Clock) {
    this.#hid = hid;
    this.#db = db;
    this.#clock = clock;
    collectSooner();
  }

  /** A fresh reader asks HID itself for everything, as plans and the checks before a change must. */
  reader(source: 'cached' | 'fresh'): Reader {
    return new Reader(
      () => this.#hid.capabilities(),
      (read) => {
        const known = source === 'cached' ? this.#answers.to(read) : undefined;
        if (!known || this.#hasExpired(known)) return this.#ask(read);
        if (known.state === 'long' && this.#clock.monotonic() - known.askedAt >= LONG_LIST.refreshAfter)
          this.#refresh(read, known);
        return known;
      },
    );
  }

  /** Drops whatever a change, made by any replica, may have put out of date. Called as each request begins. */
  async catchUp(): Promise<void> {
    for (const { scope, count } of await this.#db.selectFrom('touches').selectAll().execute()) {
      if ((this.#touches.get(scope) ?? 0) >= count) continue;
      this.#touches.set(scope, count);
      for (const path of this.#answers.keys()) if (spoils(scope, path)) this.#answers.delete(path);
    }
  }

  dropExpired(): void {
    for (const [path, answer] of this.#answers) if (this.#hasExpired(answer)) this.#answers.delete(path);
  }

  #hasExpired({ askedAt, state }: Answer<unknown>): boolean {
    return state !== 'coming' && this.#clock.monotonic() - askedAt >= (state === 'short' ? KEEP : LONG_LIST.keep);
  }

  #fetch<T>(read: Read<T>): Answer<T> {
    const value = this.#hid.read(read).then((found) => {
      answer.state = isLong(found) ? 'long' : 'short';
      return found;
    });
    const answer: Answer<T> = { askedAt: this.#clock.monotonic(), serial: ++this.#asked, value, state: 'coming' };
    return answer;
  }

  /** Others share the call while it is on its way, unless there is a long list that they can have at once. */
  #ask<T>(read: Read<T>): Answer<T> {
    const known = this.#answers.to(read);
    if (known && known.state !== 'coming' && known.state !== 'short' && !this.#hasExpired(known))
      return this.#refresh(read, known);
    const answer = this.#fetch(read);
    this.#answers.set(read.path, answer);
    answer.value.catch(() => this.#answers.get(read.path) === answer && this.#answers.delete(read.path));
    return answer;
  }

  #refresh<T>(read: Read<T>, old: Answer<T>): Answer<T> {
    old.state = 'being refreshed';
    const answer = this.#fetch(read);
    answer.value.then(
      // If a change has dropped the list meanwhile, this answer may be from before that change.
      () => (this.#answers.get(read.path)?.serial ?? Infinity) < answer.serial && this.#answers.set(read.path, answer),
      () => this.#answers.get(read.path) === old && this.#answers.delete(read.path),
    );
    return answer;
  }
}

/** One request's view of HID: it reads each thing once, and remembers what it could not see. */
export class Reader {
  /** Sentences on what is missing from the answers, to be shown with them. */
  readonly gaps = new Set<string>();
  readonly #answers = new Answers();
  readonly #capabilities: () => Promise<Capabilities>;
  readonly #source: <T>(read: Read<T>) => Answer<T>;

  constructor(capabilities: () => Promise<Capabilities>, source: <T>(read: Read<T>) => Answer<T>) {
    this.#capabilities = capabilities;
    this.#source = source;
  }

  /** When the oldest of its answers was asked for, on the monotonic clock. */
  get asOf(): number | undefined {
    const oldest = [...this.#answers.values()].reduce((least, { askedAt }) => Math.min(least, askedAt), Infinity);
    return Number.isFinite(oldest) ? oldest : undefined;
  }

  read<T>(read: Read<T>): Promise<T> {
    const answer = this.#answers.to(read) ?? this.#source(read);
    this.#answers.set(read.path, answer);
    return answer.value;
  }

  async offers(capability: Capability): Promise<boolean> {
    return (await this.#capabilities()).has(capability);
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
