import type { HidClient } from '../hid/client.ts';
import type { HidRead } from '../hid/endpoint.ts';
import { type Clock, MINUTE, SECOND } from '../runtime/clock.ts';
import type { Db } from '../store/store.ts';
import {
  invalidatesPath,
  invalidatesServerVolumes,
  loadInvalidationsSince,
  SYSTEM_NAMES_CACHE_SCOPE,
} from './cache-invalidation.ts';
import type { ReadPurpose } from './read-purpose.ts';
import { type CachedRead, CachedReads, InventoryReader } from './reader.ts';
import { RequestProgress } from './request-progress.ts';
import { ServerVolumesCache } from './server-volumes-cache.ts';
import { ServerVolumesReader } from './server-volumes-reader.ts';
import { SystemNameCache } from './system-names.ts';

const KEEP = 30 * SECOND;

/** A long list is costly to HID and slow to come. It is shown for longer, and read again behind an answer rather than before it. */
const LONG_LIST = { rows: 5000, refreshAfter: MINUTE, keep: 15 * MINUTE };

const isLong = (value: unknown): boolean =>
  value instanceof Object && 'rows' in value && Array.isArray(value.rows) && value.rows.length >= LONG_LIST.rows;

/** HID's recent answers, shared by everyone who asks. Nothing is read that nobody has asked for. */
export class InventoryCache {
  readonly systemNames: SystemNameCache;
  readonly #hid: HidClient;
  readonly #db: Db;
  readonly #clock: Clock;
  readonly #answers = new CachedReads();
  readonly #attachments: ServerVolumesCache;
  #lastTouch = 0;
  #asked = 0;

  constructor(hid: HidClient, db: Db, clock: Clock) {
    this.#hid = hid;
    this.#db = db;
    this.#clock = clock;
    this.#attachments = new ServerVolumesCache(hid, clock);
    this.systemNames = new SystemNameCache(hid, clock);
  }

  reader(purpose: ReadPurpose, progress = new RequestProgress()): InventoryReader {
    const cached = <T>(read: HidRead<T>): CachedRead<T> | undefined => {
      const known = purpose === 'reading' || purpose === 'preview' ? this.#answers.to(read) : undefined;
      return known && !this.#hasExpired(known) ? known : undefined;
    };
    return new InventoryReader({
      capabilities: () => this.#hid.capabilities(),
      holds: (read) => (cached(read)?.state ?? 'coming') !== 'coming',
      answerTo: (read) => {
        const known = cached(read);
        if (known?.state === 'long' && this.#clock.monotonic() - known.askedAt >= LONG_LIST.refreshAfter)
          this.#refresh(read, known);
        return known ?? this.#ask(read);
      },
      serverVolumes: new ServerVolumesReader(this.#attachments, purpose, progress),
      systemNames: this.systemNames,
      progress,
    });
  }

  /** Drops whatever a change, made by any replica, may have put out of date. Called as each request begins. */
  async catchUp(): Promise<void> {
    const seen = this.#lastTouch;
    const touches = await loadInvalidationsSince(this.#db, seen);
    // A database that has lost its latest commits, as in a failover, counts on from further back.
    if (seen > 0 && touches.length === 0) {
      this.#lastTouch = 0;
      this.#answers.clear();
      return this.#attachments.forget(() => true);
    }
    const scopes = new Set(touches.flatMap(({ scope, count }) => (count > this.#lastTouch ? scope : [])));
    if (scopes.size === 0) return;
    this.#lastTouch = touches.reduce((last, { count }) => Math.max(last, count), this.#lastTouch);
    if (scopes.has(SYSTEM_NAMES_CACHE_SCOPE)) this.systemNames.forget();
    for (const path of this.#answers.keys()) if (invalidatesPath(scopes, path)) this.#answers.delete(path);
    this.#attachments.forget((serverId, { rows }) => invalidatesServerVolumes(scopes, serverId, rows));
  }

  dropExpired(): void {
    for (const [path, answer] of this.#answers) if (this.#hasExpired(answer)) this.#answers.delete(path);
    this.#attachments.dropExpired();
  }

  /** Ends the reading that goes on behind answers. */
  close(): void {
    this.#attachments.close();
  }

  #hasExpired({ askedAt, state }: CachedRead<unknown>): boolean {
    return state !== 'coming' && this.#clock.monotonic() - askedAt >= (state === 'short' ? KEEP : LONG_LIST.keep);
  }

  #fetch<T>(read: HidRead<T>): CachedRead<T> {
    const count = { done: 0, total: undefined };
    const value = this.#hid
      .read(read, (soFar) => Object.assign(count, soFar))
      .then((found) => {
        answer.state = isLong(found) ? 'long' : 'short';
        return found;
      });
    const answer: CachedRead<T> = {
      askedAt: this.#clock.monotonic(),
      serial: ++this.#asked,
      value,
      count,
      state: 'coming',
    };
    return answer;
  }

  /** Others share the call while it is on its way, unless there is a long list that they can have at once. */
  #ask<T>(read: HidRead<T>): CachedRead<T> {
    const known = this.#answers.to(read);
    if (known && known.state !== 'coming' && known.state !== 'short' && !this.#hasExpired(known))
      return this.#refresh(read, known);
    const answer = this.#fetch(read);
    this.#answers.set(read.path, answer);
    answer.value.catch(() => this.#answers.get(read.path) === answer && this.#answers.delete(read.path));
    return answer;
  }

  #refresh<T>(read: HidRead<T>, old: CachedRead<T>): CachedRead<T> {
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
