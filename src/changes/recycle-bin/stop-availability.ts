import type { AccessChecker } from '../../access/access.ts';
import { decideAccess } from '../../access/permissions.ts';
import { type Clock, HOUR, MINUTE } from '../../runtime/clock.ts';
import type { BackgroundWorkLease } from '../../store/lease.ts';
import type { Store } from '../../store/store.ts';
import { ignoreCouldNotCheck } from '../../text/refusal.ts';
import { loadRetirementsAtTheirDeletes } from '../records/history.ts';

const LARGEST_HARMLESS_CLOCK_STEP = MINUTE;

interface Sources {
  store: Store;
  clock: Clock;
  access: AccessChecker;
  lease: Pick<BackgroundWorkLease, 'longPauses'>;
  /** Whether commands from Slack reach this process. A load balancer may send it none while it is not ready. */
  isReachable(): boolean;
}

/** For how long people have been able to stop a delete. This process can vouch only for the time since it took over. */
export class StopAvailability {
  readonly #sources: Sources;
  /** On the monotonic clock. */
  #interruptedAt: number;
  #seen: { wallLead: number; longPauses: number };

  constructor(sources: Sources) {
    this.#sources = sources;
    this.#interruptedAt = sources.clock.monotonic();
    this.#seen = this.#look();
  }

  hasLastedAnHour(): boolean {
    this.#noticeInterruptions();
    return this.#sources.clock.monotonic() - this.#interruptedAt >= HOUR;
  }

  /** To be called each minute. In a delete's last hour, it asks Slack all that a stop would. */
  async probe(): Promise<void> {
    const { store, clock, access } = this.#sources;
    this.#noticeInterruptions();
    const near = (await loadRetirementsAtTheirDeletes(store.db)).find(
      ({ status: { stageAt = 0 } }) => stageAt - clock.now() <= HOUR,
    );
    if (!near) return;
    const { requester, roles } = near.request;
    const permissions = await access.permissionsOf(requester.id, 'last seen').catch(ignoreCouldNotCheck);
    if (!permissions || (permissions.doubt && !decideAccess(permissions, { roles }).allowed))
      this.#interruptedAt = clock.monotonic();
  }

  #look(): { wallLead: number; longPauses: number } {
    const { clock, lease } = this.#sources;
    return { wallLead: clock.now() - clock.monotonic(), longPauses: lease.longPauses };
  }

  /** A clock that steps forward, or a machine that sleeps, takes away time that people were counting on. */
  #noticeInterruptions(): void {
    const [before, now] = [this.#seen, this.#look()];
    this.#seen = now;
    const stepped = now.wallLead - before.wallLead > LARGEST_HARMLESS_CLOCK_STEP;
    if (stepped || now.longPauses > before.longPauses || !this.#sources.isReachable())
      this.#interruptedAt = this.#sources.clock.monotonic();
  }
}
