import type { Server } from '../hid/api/servers.ts';
import { SECOND } from '../runtime/clock.ts';
import type { ReadPurpose } from './read-purpose.ts';
import type { RequestProgress } from './request-progress.ts';
import type { ServerVolumesCache, ServerVolumesOrFailure } from './server-volumes-cache.ts';

/** This many servers are asked in the time of one call, so a site with no more has no need of the map. */
const FEW_SERVERS = 16;
const FRESH_ENOUGH_TO_READ = 30 * SECOND;

/** How new a server's answer must be. 'if known' waits for no server. */
export type ServerVolumesFreshness =
  'if known' | 'if known or few' | 'from the map' | 'afresh before sending' | 'afresh';

/** One request's use of the attachment map. It decides which servers must be asked again. */
export class ServerVolumesReader {
  /** When the oldest answer that it took from the map was asked for, on the monotonic clock. */
  asOf = Infinity;
  readonly #map: ServerVolumesCache;
  readonly #purpose: ReadPurpose;
  readonly #progress: RequestProgress;
  readonly #begunAt: number;

  constructor(map: ServerVolumesCache, purpose: ReadPurpose, progress: RequestProgress) {
    this.#map = map;
    this.#purpose = purpose;
    this.#progress = progress;
    this.#begunAt = map.latestSerial;
  }

  /** An answer for each server, in order. There is none for a server that was neither known nor waited for. */
  async read(
    systemId: string,
    servers: Server[],
    freshness: ServerVolumesFreshness,
  ): Promise<(ServerVolumesOrFailure | undefined)[]> {
    if (freshness === 'if known or few')
      return this.read(systemId, servers, servers.length > FEW_SERVERS ? 'if known' : 'afresh');
    const ids = servers.map(({ id }) => id);
    const mapWillDo = this.#mapWillDo(freshness, ids.length);
    const known = ids.map((id) => {
      if (mapWillDo) return this.#map.known(systemId, id);
      return this.#purpose === 'reading' ? this.#map.known(systemId, id, FRESH_ENOUGH_TO_READ) : undefined;
    });
    for (const answer of known) this.asOf = Math.min(this.asOf, answer?.askedAt ?? Infinity);
    if (freshness === 'if known' || this.#purpose === 'preview') return known;

    if (mapWillDo) this.#map.refreshBehind(systemId, ids);
    const missing = ids.filter((_, index) => !known[index]);
    const asked = (await this.#ask(systemId, missing, mapWillDo ? 0 : this.#begunAt)).reverse();
    return known.map((answer) => answer ?? asked.pop());
  }

  #mapWillDo(freshness: ServerVolumesFreshness, servers: number): boolean {
    if (freshness === 'if known' || this.#purpose === 'preview') return true;
    // It follows a last check that has just asked them.
    if (this.#purpose === 'second look') return true;
    if (servers <= FEW_SERVERS || freshness === 'afresh' || this.#purpose === 'refreshing') return false;
    return freshness === 'from the map' || this.#purpose !== 'last check';
  }

  async #ask(systemId: string, serverIds: string[], after: number): Promise<ServerVolumesOrFailure[]> {
    if (serverIds.length === 0) return [];
    const count = { done: 0, total: serverIds.length };
    return this.#progress.during(
      { subject: 'servers', systemId, count },
      serverIds.length > FEW_SERVERS
        ? this.#map.askEach(after, systemId, serverIds, () => count.done++)
        : Promise.all(serverIds.map((id) => this.#map.askedAfter(after, systemId, id).finally(() => count.done++))),
    );
  }
}
