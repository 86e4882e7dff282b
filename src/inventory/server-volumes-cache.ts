import pLimit from 'p-limit';
import { type AttachedVolume, serverApi } from '../hid/api/servers.ts';
import type { HidClient } from '../hid/client.ts';
import type { HidListResult } from '../hid/endpoint.ts';
import { catchHidFailure, type HidFailure } from '../hid/errors.ts';
import { type Clock, HOUR, MINUTE } from '../runtime/clock.ts';

const KEEP = 4 * HOUR;
const REFRESH_AFTER = 5 * MINUTE;
/** Both are below the client's limit for these calls, so that a question about one server never waits for them. */
const AT_ONCE = { awaited: 10, behindAnswers: 3 };
/** When HID is down, each of thousands of servers would otherwise be waited for in turn. */
const GIVE_UP_AFTER_FAILURES = 20;

export interface ServerVolumes extends HidListResult<AttachedVolume> {
  askedAt: number;
  /** Orders the questions, since many are asked in one millisecond. */
  serial: number;
}

export type ServerVolumesOrFailure = ServerVolumes | HidFailure;

const keyOf = (systemId: string, serverId: string): string => `${serverId} ${systemId}`;

/** Which volumes each server has, as last heard. HID can only be asked one server at a time, so every request shares this. */
export class ServerVolumesCache {
  readonly #hid: Pick<HidClient, 'read'>;
  readonly #clock: Clock;
  readonly #answers = new Map<string, ServerVolumes>();
  readonly #underWay = new Map<string, { serial: number; answer: Promise<ServerVolumesOrFailure> }>();
  readonly #turns = pLimit(AT_ONCE.awaited);
  readonly #systemsBeingRefreshed = new Set<string>();
  #serial = 0;
  #closed = false;

  constructor(hid: Pick<HidClient, 'read'>, clock: Clock) {
    this.#hid = hid;
    this.#clock = clock;
  }

  /** Whatever is asked from now on has a higher serial. */
  get latestSerial(): number {
    return this.#serial;
  }

  known(systemId: string, serverId: string, within = KEEP): ServerVolumes | undefined {
    const answer = this.#answers.get(keyOf(systemId, serverId));
    return answer && this.#clock.monotonic() - answer.askedAt < within ? answer : undefined;
  }

  /** The answer to a question with a serial above `after`. HID is asked only if nobody has asked it since. */
  async askedAfter(after: number, systemId: string, serverId: string): Promise<ServerVolumesOrFailure> {
    const known = this.known(systemId, serverId);
    if (known && known.serial > after) return known;
    const underWay = this.#underWay.get(keyOf(systemId, serverId));
    return underWay && underWay.serial > after ? underWay.answer : this.#ask(systemId, serverId);
  }

  /** As `askedAfter`, for many servers. Requests take turns, and so a later one finds most of its answers waiting. */
  askEach(
    after: number,
    systemId: string,
    serverIds: string[],
    onAnswer: () => void,
  ): Promise<ServerVolumesOrFailure[]> {
    const ask = this.#askUntilHidFails(after, systemId);
    return Promise.all(serverIds.map((serverId) => this.#turns(() => ask(serverId)).finally(onAnswer)));
  }

  /** Asks again, slowly and with nobody waiting, about the servers whose answers have grown old. */
  refreshBehind(systemId: string, serverIds: string[]): void {
    const old = serverIds.filter((id) => this.known(systemId, id) && !this.known(systemId, id, REFRESH_AFTER));
    if (old.length === 0 || this.#systemsBeingRefreshed.has(systemId)) return;
    this.#systemsBeingRefreshed.add(systemId);
    const after = this.#serial;
    const ask = this.#askUntilHidFails(after, systemId);
    this.#clock.after(0, async () => {
      const turns = pLimit(AT_ONCE.behindAnswers);
      await Promise.allSettled(old.map((serverId) => turns(async () => this.#closed || ask(serverId))));
      this.#systemsBeingRefreshed.delete(systemId);
    });
  }

  /** Drops the answers that a change has outdated, and those on their way, which may be from before it. */
  forget(outdated: (serverId: string, answer: ServerVolumes) => boolean): void {
    this.#underWay.clear();
    for (const [key, answer] of this.#answers)
      if (outdated(key.slice(0, key.indexOf(' ')), answer)) this.#answers.delete(key);
  }

  dropExpired(): void {
    const now = this.#clock.monotonic();
    for (const [key, { askedAt }] of this.#answers) if (now - askedAt >= KEEP) this.#answers.delete(key);
  }

  close(): void {
    this.#closed = true;
  }

  #ask(systemId: string, serverId: string): Promise<ServerVolumesOrFailure> {
    const key = keyOf(systemId, serverId);
    const question = { askedAt: this.#clock.monotonic(), serial: ++this.#serial };
    const isLatest = (): boolean => this.#underWay.get(key)?.serial === question.serial;
    const answer = this.#hid
      .read(serverApi.volumes(serverId, systemId))
      .then((list) => {
        const found = { ...list, ...question };
        if (list.unreadable.length > 0) this.#answers.delete(key);
        else if (isLatest()) this.#answers.set(key, found);
        // This answer cannot be kept, and an older one must not pass for it.
        else if ((this.#answers.get(key)?.serial ?? Infinity) < question.serial) this.#answers.delete(key);
        return found;
      }, catchHidFailure)
      .finally(() => isLatest() && this.#underWay.delete(key));
    this.#underWay.set(key, { serial: question.serial, answer });
    return answer;
  }

  /** As `askedAfter`, for one round of servers. After a run of failures, each that is left gets the last of them. */
  #askUntilHidFails(after: number, systemId: string): (serverId: string) => Promise<ServerVolumesOrFailure> {
    const failures: HidFailure[] = [];
    return async (serverId) => {
      const answer = failures[GIVE_UP_AFTER_FAILURES - 1] ?? (await this.askedAfter(after, systemId, serverId));
      const hidIsFailing = answer instanceof Error && (answer.kind !== 'refused' || answer.status >= 500);
      if (hidIsFailing) failures.push(answer);
      else failures.length = 0;
      return answer;
    };
  }
}
