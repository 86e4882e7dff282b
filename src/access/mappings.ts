import { z } from 'zod';
import { type Clock, SECOND } from '../basics/clock.ts';
import { ROLES, securityApi } from '../hid/api/security.ts';
import type { HidClient } from '../hid/client.ts';
import { asFailure } from '../hid/errors.ts';
import { type Expiring, expiring } from '../store/expiring.ts';
import type { Db } from '../store/store.ts';
import { groupSchema, sameGroup } from './links.ts';
import type { Freshness } from './workspace.ts';

// Short enough that deleting a mapping in HID ends the access within a minute.
const KEEP = 30 * SECOND;

const mappedGroup = groupSchema.extend({ roles: z.array(z.enum(ROLES)) });
export type MappedGroup = z.infer<typeof mappedGroup>;

export interface Mapped {
  groups: MappedGroup[];
  /** Why some or all of the groups may be missing. */
  doubt?: string | undefined;
}

/** HID's own table of which directory group holds which role. */
export class Mappings {
  readonly #hid: HidClient;
  readonly #cache: Expiring<MappedGroup[] | null>;
  #timesForgotten = 0;
  #reading: Promise<Mapped> | undefined;

  constructor(hid: HidClient, db: Db, clock: Clock) {
    this.#hid = hid;
    this.#cache = expiring({ db, clock }, 'roles', KEEP, z.array(mappedGroup).nullable());
  }

  async get(freshness: Freshness): Promise<Mapped> {
    if (freshness === 'current') return this.#read();
    const groups = await this.#cache.get('groups');
    if (groups) return { groups };
    this.#reading ??= this.#read().finally(() => {
      this.#reading = undefined;
    });
    return this.#reading;
  }

  /** Drops what was read before a change to the mappings, and whatever is being read now. */
  async forget(): Promise<void> {
    this.#timesForgotten++;
    this.#reading = undefined;
    await this.#cache.set('groups', null);
  }

  async #read(): Promise<Mapped> {
    const timesForgotten = this.#timesForgotten;
    const domains = await this.#hid.read(securityApi.domains()).catch(asFailure);
    if (domains instanceof Error) return { groups: [], doubt: domains.message };

    const mapped: Mapped = { groups: [] };
    for (const domain of domains.rows) {
      const list = await this.#hid.read(securityApi.mappings(domain.id)).catch(asFailure);
      if (list instanceof Error) mapped.doubt = list.message;
      else for (const { group, role } of list.rows) if (role) grant(mapped.groups, domain.name, group, role);
    }
    if (!mapped.doubt && timesForgotten === this.#timesForgotten) await this.#cache.set('groups', mapped.groups);
    return mapped;
  }
}

function grant(groups: MappedGroup[], domain: string, name: string, role: MappedGroup['roles'][number]): void {
  const known = groups.find((group) => sameGroup(group, { domain, name }));
  if (!known) groups.push({ domain, name, roles: [role] });
  else if (!known.roles.includes(role)) known.roles.push(role);
}
