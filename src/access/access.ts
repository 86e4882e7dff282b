import { ROLES, type Role } from '../hid/api/security.ts';
import type { Db } from '../store/store.ts';
import { CouldNotCheck, catchCouldNotCheck, ignoreCouldNotCheck } from '../text/refusal.ts';
import type { RichText } from '../text/rich-text.ts';
import { unique } from '../text/words.ts';
import { type AccessLink, isSameDirectoryGroup, type LinkedPersonOrGroup, loadAccessLinks } from './links.ts';
import { decideAccess, type PersonPermissions, type RoleRequirement } from './permissions.ts';
import { buildAccessRefusal, describeWhomToAsk } from './refusals.ts';
import type { AccessRoutes } from './remaining-access.ts';
import type { GroupWithRoles, RoleMappingsReader } from './role-mappings.ts';
import type { LookupFreshness, PersonProfile, WorkspaceLookups } from './workspace.ts';

const MOST_CONTACTS = 4;

interface Sources {
  db: Db;
  workspace: WorkspaceLookups;
  mappings: RoleMappingsReader;
  admins: string[];
}

type LinkSubject = { subject: Pick<LinkedPersonOrGroup, 'id' | 'kind'> };

const rolesOfLink = ({ group }: Pick<AccessLink, 'group'>, mapped: GroupWithRoles[]): Role[] =>
  mapped.find((each) => isSameDirectoryGroup(each, group))?.roles ?? [];

/** Follows the chain from a Slack person, through links and HID's mappings, to roles. A role that cannot be checked is not granted. */
export class AccessChecker {
  readonly #sources: Sources;

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  isAdmin(personId: string): boolean {
    return this.#sources.admins.includes(personId);
  }

  async permissionsOf(personId: string, freshness: LookupFreshness = 'recent'): Promise<PersonPermissions> {
    const { workspace, mappings, db } = this.#sources;
    const [person, links] = await Promise.all([workspace.profile(personId, freshness), loadAccessLinks(db)]);
    if (person.barred) return { person, roles: [], requester: false, admin: false, chain: [], doubt: undefined };

    const members = await this.#membership(links, freshness);
    const mine = links.filter((link) => members.of(link).includes(personId));
    const mapped = mine.some((link) => link.group) ? await mappings.get(freshness) : { groups: [] };
    const chain = mine.map(({ subject, group }) => ({
      subject,
      group,
      roles: rolesOfLink({ group }, mapped.groups),
    }));
    const admin = this.isAdmin(personId);
    const held = [...chain.flatMap((link) => link.roles), ...(admin ? ['security'] : [])];
    return {
      person,
      roles: ROLES.filter((role) => held.includes(role)),
      requester: chain.some((link) => !link.group),
      admin,
      chain,
      doubt: mapped.doubt ?? members.doubt,
    };
  }

  /** Up to `most` of the people known to hold one of the roles, among those whom `counts` accepts. */
  async holdersOf(roles: readonly Role[], most: number, counts = (_id: string) => true): Promise<PersonProfile[]> {
    const { workspace, admins } = this.#sources;
    const linked = (await this.linksGranting(roles)).flatMap(({ members }) => members);

    const holders: PersonProfile[] = [];
    for (const id of unique([...(roles.includes('security') ? admins : []), ...linked]).filter(counts)) {
      const person = await workspace.profile(id, 'recent').catch(ignoreCouldNotCheck);
      if (person && !person.barred && holders.push(person) >= most) break;
    }
    return holders;
  }

  /** The people and user groups that are known to be linked to one of the roles, with the Slack ids that each stands for. */
  async linksGranting(roles: readonly Role[]): Promise<{ subject: LinkedPersonOrGroup; members: string[] }[]> {
    const { mappings, db } = this.#sources;
    const links = await loadAccessLinks(db);
    const members = await this.#membership(links, 'recent');
    const { groups } = links.length > 0 ? await mappings.get('last seen') : { groups: [] };
    const granting = groups.filter((group) => group.roles.some((role) => roles.includes(role)));
    return links
      .filter((link) => granting.some((group) => isSameDirectoryGroup(group, link.group)))
      .map((link) => ({ subject: link.subject, members: members.of(link) }));
  }

  /** The roles that each linked person would hold, by Slack id, if these were HID's mappings. */
  async rolesUnder(groups: GroupWithRoles[]): Promise<Map<string, Role[]>> {
    const links = await loadAccessLinks(this.#sources.db);
    const members = await this.#membership(links, 'recent');
    if (members.doubt) throw new CouldNotCheck(`Slack's user groups cannot be read. ${members.doubt}`);
    const held = new Map<string, Role[]>(this.#sources.admins.map((id) => [id, ['security']]));
    for (const link of links) {
      const roles = groups.filter((group) => isSameDirectoryGroup(group, link.group)).flatMap((group) => group.roles);
      for (const id of members.of(link)) held.set(id, unique([...(held.get(id) ?? []), ...roles]));
    }
    return held;
  }

  /** Every route by which a person, or any member of a user group, has access. Like a stop, it waits little for HID. */
  async routesOf(who: Pick<LinkedPersonOrGroup, 'id' | 'kind'>): Promise<AccessRoutes> {
    const all = await loadAccessLinks(this.#sources.db);
    const members = await this.#membership([...all, { subject: who }], 'recent');
    const people = new Set(members.of({ subject: who }));
    const links = all
      .map((link) => ({ ...link, reached: members.of(link).filter((id) => people.has(id)).length }))
      .filter(({ subject, reached }) => reached > 0 || subject.id === who.id);
    const mapped = links.some(({ group }) => group) ? await this.#sources.mappings.get('last seen') : { groups: [] };
    return {
      links: links.map((link) => ({ ...link, roles: rolesOfLink(link, mapped.groups) })),
      admins: [...people].filter((id) => this.isAdmin(id)).length,
      doubtAboutRoles: mapped.doubt,
      doubtAboutMembers: members.doubt,
    };
  }

  /** Says whether the person goes ahead as a requester, or throws with the reason and whom to ask. */
  async require(
    permissions: PersonPermissions,
    need: RoleRequirement,
    attempted: string,
  ): Promise<{ asRequester: boolean }> {
    const verdict = decideAccess(permissions, need);
    if (verdict.allowed) return verdict;
    throw await buildAccessRefusal(verdict, { permissions, need, attempted }, () => this.whomToAsk());
  }

  /** The Slack ids of those who hear when hidbot itself is in trouble. */
  async administratorsToTell(): Promise<string[]> {
    const { admins } = this.#sources;
    // The settings name these even while Slack cannot say who they are.
    const others =
      admins.length < MOST_CONTACTS
        ? await this.holdersOf(['security'], MOST_CONTACTS - admins.length, (id) => !admins.includes(id))
        : [];
    return [...admins, ...others.map(({ id }) => id)];
  }

  async whomToAsk(): Promise<RichText> {
    return describeWhomToAsk(await this.holdersOf(['security'], MOST_CONTACTS));
  }

  async #membership(
    links: LinkSubject[],
    freshness: LookupFreshness,
  ): Promise<{ of(link: LinkSubject): string[]; doubt?: string }> {
    const needed = links.some(({ subject }) => subject.kind === 'user group');
    const groups = needed ? await this.#sources.workspace.userGroups(freshness).catch(catchCouldNotCheck) : [];
    const known = groups instanceof CouldNotCheck ? [] : groups;
    return {
      of: ({ subject }) =>
        subject.kind === 'person' ? [subject.id] : (known.find(({ id }) => id === subject.id)?.members ?? []),
      ...(groups instanceof CouldNotCheck && { doubt: groups.message }),
    };
  }
}
