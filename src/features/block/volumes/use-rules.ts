import type { Server } from '../../../hid/api/servers.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import {
  readVolumeUses,
  type VolumeUseBesidesAttachment,
  type VolumeUseLookup,
  type VolumeUseLookupOptions,
} from '../../../inventory/volume-use.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import { type DocumentPart, warningWithGists } from '../../../text/document.ts';
import { CouldNotCheck, Refusal } from '../../../text/refusal.ts';
import { joinAsShortList } from '../../../text/words.ts';

// What each kind of change makes of a volume's uses: which ones forbid it, and what it warns of for the rest.

type Kind = VolumeUseBesidesAttachment['kind'];

interface Rule {
  sources: VolumeUseLookupOptions;
  forbids(kind: Kind, reader: InventoryReader): boolean | Promise<boolean>;
  /** Follows the use in a refusal. */
  refusal: string;
  /** Follows the use in a warning. */
  caution(kind: Kind): string;
  /** Whether it would destroy data, and so may not go ahead while a volume's use is uncertain. */
  destroysData?: true;
}

const UNTOUCHABLE: Kind[] = ['reserved', 'shredding'];
const REPLICATED: Kind[] = ['primary', 'secondary', 'replication member'];
const ACTIVE_ACTIVE: Kind[] = ['active-active primary', 'active-active secondary'];
const NOT_UPDATABLE: Kind[] = [...UNTOUCHABLE, ...ACTIVE_ACTIVE, 'migrating'];
export const WRITTEN_BY_OTHERS: Kind[] = ['outside host', 'unnamed server', 'pooled drive', 'spare drive'];

const update = (done: string, sources: VolumeUseLookupOptions): Rule => ({
  sources,
  forbids: async (kind, reader) =>
    NOT_UPDATABLE.includes(kind) ||
    (REPLICATED.includes(kind) && !(await reader.offers('updates to replicated volumes'))),
  refusal: `so it cannot be ${done}.`,
  caution: () => 'Check with its owner first.',
});

export const VOLUME_USE_LOOKUPS_FOR_DELETE: VolumeUseLookupOptions = {
  servers: { others: 'afresh before sending', confirmHolders: true },
  fileClusters: true,
};

// A drive is matched to its volume by a label alone, and one that is in no pool holds nothing.
const forbidsDeletion = (kind: Kind): boolean => kind !== 'spare drive';

/** What keeps a volume from being deleted, apart from its servers. It follows "it". */
export function deletionBlockerBesidesServers(volume: Volume, uses: VolumeUseLookup): string | undefined {
  const use = uses.otherUsesOf(volume).find(({ kind }) => forbidsDeletion(kind));
  const uncertainty = uses.uncertaintyOf(volume);
  return use ? `is ${use.description}` : uncertainty && `may be in use: ${uncertainty}`;
}

const RULES = {
  delete: {
    sources: VOLUME_USE_LOOKUPS_FOR_DELETE,
    forbids: forbidsDeletion,
    refusal: "so hidbot will not delete it. If that use is over, end it in HID's own console first.",
    caution: () => 'The cluster would lose that drive.',
    destroysData: true,
  },
  // It keeps what it may not delete, and so refuses only what a detach would.
  'retire with a server': {
    sources: VOLUME_USE_LOOKUPS_FOR_DELETE,
    forbids: (kind) => UNTOUCHABLE.includes(kind),
    refusal: 'so it cannot be detached.',
    caution: () => 'It is detached, and kept.',
  },
  expand: update('expanded', { servers: { others: 'if known' }, fileClusters: false }),
  rename: update('renamed', { servers: false, fileClusters: false }),
  attach: {
    sources: { servers: { others: 'afresh before sending', confirmHolders: true }, fileClusters: true },
    forbids: (kind) => UNTOUCHABLE.includes(kind) || ACTIVE_ACTIVE.includes(kind),
    refusal: 'so it cannot be attached.',
    caution: (kind) =>
      WRITTEN_BY_OTHERS.includes(kind)
        ? 'A server that writes to it could corrupt the data of whoever uses it now.'
        : 'Check with its owner first.',
  },
  detach: {
    sources: { servers: { others: 'if known' }, fileClusters: false },
    forbids: (kind) => UNTOUCHABLE.includes(kind),
    refusal: 'so it cannot be detached.',
    caution: () => 'Detaching does not end that.',
  },
  'use as a drive': {
    sources: { servers: { others: 'afresh' }, fileClusters: false },
    // The cluster's own nodes may well be hosts that HID has no server for.
    forbids: (kind) => !WRITTEN_BY_OTHERS.includes(kind),
    refusal: 'and a file pool would overwrite it.',
    caution: () => 'Unless that host is the file cluster, a file pool would overwrite its data.',
    destroysData: true,
  },
} satisfies Record<string, Rule>;

export interface CheckedVolumeUses extends VolumeUseLookup {
  warnings: DocumentPart[];
  /** Whether it matters to the change which servers have the volumes, besides those that it names. */
  dependsOnOtherServers: boolean;
}

/**
 * Reads how the volumes are used, and refuses the change if a use forbids it. `field` is the one that names them, and
 * `named` holds the servers that the change itself names.
 */
export async function checkVolumeUses(
  reader: InventoryReader,
  change: keyof typeof RULES,
  volumes: Volume[],
  field: string,
  named: Server[] = [],
): Promise<CheckedVolumeUses> {
  const rule: Rule = RULES[change];
  const { servers, fileClusters } = rule.sources;
  const uses = await readVolumeUses(reader, volumes, { servers: servers && { ...servers, named }, fileClusters });
  // Fifty volumes that are used alike get one warning.
  const noted: { name: string; fact: string; caution?: string }[] = [];
  for (const volume of volumes) {
    const name = displayName(VOLUME_KIND, volume);
    for (const { kind, description } of uses.otherUsesOf(volume)) {
      if (await rule.forbids(kind, reader)) throw new Refusal(`${name} is ${description}, ${rule.refusal}`, field);
      noted.push({ name, fact: `is ${description}.`, caution: rule.caution(kind) });
    }
    const uncertainty = uses.uncertaintyOf(volume);
    if (uncertainty && rule.destroysData)
      throw new CouldNotCheck(`${name} may be in use: ${uncertainty}. Look at it in HID's own console.`, field);
    if (uncertainty) noted.push({ name, fact: `may be in use: ${uncertainty}.` });
  }
  const warnings = groupedBy(noted, ({ fact }) => fact).map((alike) => {
    const [{ fact, caution }] = alike;
    const names = alike.map(({ name }) => name);
    return warningWithGists(
      `${names.length > 1 ? 'Each of ' : ''}${joinAsShortList(names)} ${fact}${caution ? ` ${caution}` : ''}`,
      names.map((name) => `${name} ${fact}`),
    );
  });
  return { ...uses, warnings, dependsOnOtherServers: servers !== false && servers.others !== 'if known' };
}
