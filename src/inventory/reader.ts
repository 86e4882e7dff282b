import type { ListWithSearchQueries } from '../hid/api/queries.ts';
import type { AttachedVolume, Server } from '../hid/api/servers.ts';
import type { Volume } from '../hid/api/volumes.ts';
import type { ServerCapabilities, ServerCapability } from '../hid/capabilities.ts';
import type { HidListResult, HidRead, ReadProgress } from '../hid/endpoint.ts';
import { HidRefused } from '../hid/errors.ts';
import type { Interpretation } from '../text/interpretations.ts';
import { countWithNoun, unique } from '../text/words.ts';
import type { RequestProgress } from './request-progress.ts';
import type { ServerVolumesReader } from './server-volumes-reader.ts';
import type { SystemNameCache } from './system-names.ts';

export interface CachedRead<T> {
  askedAt: number;
  /** Orders answers that were asked for in the same millisecond. */
  serial: number;
  value: Promise<T>;
  /** Grows while a list's pages come. */
  count: ReadProgress;
  state: 'coming' | 'short' | 'long' | 'being refreshed';
}

/** Answers by path. A path has one schema, so it settles the type. */
export class CachedReads extends Map<string, CachedRead<unknown>> {
  to<T>(read: HidRead<T>): CachedRead<T> | undefined {
    return this.get(read.path) as CachedRead<T> | undefined;
  }
}

export interface InventoryReaderDependencies {
  capabilities(): Promise<ServerCapabilities>;
  answerTo<T>(read: HidRead<T>): CachedRead<T>;
  /** Whether `answerTo` would have it at once. */
  holds(read: HidRead<unknown>): boolean;
  serverVolumes: ServerVolumesReader;
  systemNames: Pick<SystemNameCache, 'read' | 'known'>;
  progress: RequestProgress;
}

/** One request's view of HID: it reads each thing once, and remembers what it could not see. */
export class InventoryReader {
  /** Sentences on what is missing from the answers, to be shown with them. */
  readonly gaps = new Set<string>();
  /** How it came by each thing that the request did not name exactly. */
  readonly interpretations: Interpretation[] = [];
  /** The volumes whose records it has looked into. */
  readonly volumesSeen: Volume[][] = [];
  /** Each answer that it has had to the question of who has which volume. */
  readonly attachmentsSeen: { of(volumeId: string): { server: Server; volume: AttachedVolume }[] }[] = [];
  readonly serverVolumes: ServerVolumesReader;
  readonly systemNames: InventoryReaderDependencies['systemNames'];
  readonly #answers = new CachedReads();
  readonly #sources: InventoryReaderDependencies;

  constructor(sources: InventoryReaderDependencies) {
    this.#sources = sources;
    this.serverVolumes = sources.serverVolumes;
    this.systemNames = sources.systemNames;
  }

  /** When the oldest of its answers was asked for, on the monotonic clock. */
  get asOf(): number | undefined {
    const oldest = [...this.#answers.values()].reduce((least, { askedAt }) => Math.min(least, askedAt), Infinity);
    return Number.isFinite(oldest) ? oldest : undefined;
  }

  read<T>(read: HidRead<T>): Promise<T> {
    const answer = this.#answers.to(read) ?? this.#sources.answerTo(read);
    this.#answers.set(read.path, answer);
    if (answer.state !== 'coming') return answer.value;
    return this.#sources.progress.during({ subject: 'read', path: read.path, count: answer.count }, answer.value);
  }

  async offers(capability: ServerCapability): Promise<boolean> {
    return (await this.#sources.capabilities()).has(capability);
  }

  async list<T>(read: HidRead<HidListResult<T>>, noun: string): Promise<T[]> {
    const { rows, unreadable } = await this.read(read);
    if (unreadable.length > 0) {
      const causes = unique(unreadable).slice(0, 3).join('; ');
      this.gaps.add(`Left out: ${countWithNoun(unreadable.length, noun)} from HID that could not be read (${causes}).`);
    }
    return rows;
  }

  /**
   * The rows that a search wants, and perhaps others, so they must be compared again. It is the whole list if that is
   * at hand, or if the server takes no queries or refuses these.
   */
  async candidates<T>({ whole, queries }: ListWithSearchQueries<T>, noun: string): Promise<T[]> {
    const atHand = this.#answers.has(whole.path) || this.#sources.holds(whole);
    if (atHand || !(await this.offers('queries'))) return this.list(whole, noun);
    try {
      const lists = await Promise.all(queries.map((query) => this.list(query, noun)));
      // A row can meet more than one query.
      return [...new Map(lists.flat().map((row) => [JSON.stringify(row), row])).values()];
    } catch (error) {
      if (error instanceof HidRefused && [400, 422].includes(error.status)) return this.list(whole, noun);
      throw error;
    }
  }
}
