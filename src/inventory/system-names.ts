import { settingsApi } from '../hid/api/settings.ts';
import { type StorageSystem, systemApi } from '../hid/api/systems.ts';
import type { HidClient } from '../hid/client.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { type Clock, MINUTE } from '../runtime/clock.ts';

const KEEP = 15 * MINUTE;
const KEEP_AFTER_FAILURE = MINUTE;

/** What each system is called, by its serial. HID's list of systems has no names, so there each takes a call. */
export class SystemNameCache {
  readonly #hid: Pick<HidClient, 'read'>;
  readonly #clock: Clock;
  #names: ReadonlyMap<string, string> = new Map();
  #reading: Promise<ReadonlyMap<string, string>> | undefined;
  #goodUntil = -Infinity;

  constructor(hid: Pick<HidClient, 'read'>, clock: Clock) {
    this.#hid = hid;
    this.#clock = clock;
  }

  /** The names as last read, which may be none. */
  get known(): ReadonlyMap<string, string> {
    return this.#names;
  }

  /** It never fails: a system whose name cannot be read keeps the one that it had, or has none. */
  read(): Promise<ReadonlyMap<string, string>> {
    if (!this.#reading || this.#clock.monotonic() >= this.#goodUntil) {
      this.#goodUntil = this.#clock.monotonic() + KEEP;
      this.#reading = this.#fetch();
    }
    return this.#reading;
  }

  forget(): void {
    this.#reading = undefined;
  }

  async #fetch(): Promise<ReadonlyMap<string, string>> {
    const list = await this.#hid.read(systemApi.list()).catch(catchHidFailure);
    if (list instanceof Error) this.#tryAgainSoon();
    else
      this.#names = new Map(
        await Promise.all(list.rows.map(async (system) => [system.id, await this.#nameOf(system)] as const)),
      );
    return this.#names;
  }

  async #nameOf({ id, name, accessible }: StorageSystem): Promise<string> {
    if (name) return name;
    const settings = accessible ? await this.#hid.read(settingsApi.get(id)).catch(catchHidFailure) : undefined;
    if (settings && !(settings instanceof Error)) return settings.name;
    this.#tryAgainSoon();
    return this.#names.get(id) ?? '';
  }

  #tryAgainSoon(): void {
    this.#goodUntil = this.#clock.monotonic() + KEEP_AFTER_FAILURE;
  }
}
