import { z } from 'zod';
import { ROLES, securityApi } from '../hid/api/security.ts';
import type { HidClient } from '../hid/client.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { type Clock, DAY, SECOND } from '../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import { createExpiringCache, type ExpiringCache } from '../store/expiring-cache.ts';
import type { Db } from '../store/store.ts';
import { directoryGroupNameSchema, isSameDirectoryGroup } from './links.ts';
import type { LookupFreshness } from './workspace.ts';

// Short enough that deleting a mapping in HID ends the access within a minute.
const KEEP = 30 * SECOND;
const KEEP_FOR_STOPS = 400 * DAY;
const PATIENCE_OF_A_STOP = SECOND;

const mappedGroup = directoryGroupNameSchema.extend({ roles: z.array(z.enum(ROLES)) });
export type GroupWithRoles = z.infer<typeof mappedGroup>;

export interface RoleMappingsResult {
  groups: GroupWithRoles[];
  /** Why some or all of the groups may be missing. */
  doubt?: string | undefined;
}

/** HID's own table of which directory group holds which role. */
export class RoleMappingsReader {
  readonly #hid: HidClient;
  readonly #cache: ExpiringCache<GroupWithRoles[] | null>;
  readonly #lastSeen: ExpiringCache<GroupWithRoles[]>;
  readonly #clock: Clock;
  #timesForgotten = 0;
  #reading: Promise<RoleMappingsResult> | undefined;

  constructor(hid: HidClient, db: Db, clock: Clock) {
    this.#hid = hid;
    this.#cache = createExpiringCache({ db, clock }, 'roles', KEEP, z.array(mappedGroup).nullable());
    this.#lastSeen = createExpiringCache({ db, clock }, 'roles last seen', KEEP_FOR_STOPS, z.array(mappedGroup));
    this.#clock = clock;
  }

  async get(freshness: LookupFreshness): Promise<RoleMappingsResult> {
    if (freshness === 'current') return this.#read();
    if (freshness === 'last seen') return this.#recentOrLastSeen();
    const groups = await this.#cache.get('groups');
    if (groups) return { groups };
    this.#reading ??= this.#read().finally(() => {
      this.#reading = undefined;
    });
    return this.#reading;
  }

  /** Reads the mappings for the sake of a later stop, and not for the answers of the next half minute. */
  async keepLastSeenCurrent(): Promise<void> {
    await this.#read([this.#lastSeen]);
  }

  /** Drops what was read before a change to the mappings, and whatever is being read now. */
  async forget(): Promise<void> {
    this.#timesForgotten++;
    this.#reading = undefined;
    await this.#cache.set('groups', null);
  }

  async #recentOrLastSeen(): Promise<RoleMappingsResult> {
    const asking = this.get('recent');
    const recent = await withTimeout(this.#clock, PATIENCE_OF_A_STOP, asking);
    const doubt = recent === TIMEOUT_SENTINEL ? 'HID has not answered yet.' : recent.doubt;
    const groups = doubt === undefined ? undefined : await this.#lastSeen.get('groups');
    return groups ? { groups, doubt } : asking;
  }

  async #read(
    keepIn: Pick<ExpiringCache<GroupWithRoles[]>, 'set'>[] = [this.#cache, this.#lastSeen],
  ): Promise<RoleMappingsResult> {
    const timesForgotten = this.#timesForgotten;
    const domains = await this.#hid.read(securityApi.domains()).catch(catchHidFailure);
    if (domains instanceof Error) return { groups: [], doubt: domains.message };

    const mapped: RoleMappingsResult = { groups: [] };
    const lists = await Promise.all(
      domains.rows.map(async (domain) => ({
        domain,
        list: await this.#hid.read(securityApi.mappings(domain.id)).catch(catchHidFailure),
      })),
    );
    for (const { domain, list } of lists) {
      if (list instanceof Error) mapped.doubt = list.message;
      else for (const { group, role } of list.rows) if (role) grant(mapped.groups, domain.name, group, role);
    }
    if (!mapped.doubt && timesForgotten === this.#timesForgotten)
      for (const cache of keepIn) await cache.set('groups', mapped.groups);
    return mapped;
  }
}

function grant(groups: GroupWithRoles[], domain: string, name: string, role: GroupWithRoles['roles'][number]): void {
  const known = groups.find((group) => isSameDirectoryGroup(group, { domain, name }));
  if (!known) groups.push({ domain, name, roles: [role] });
  else if (!known.roles.includes(role)) known.roles.push(role);
}
