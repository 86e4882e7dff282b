import { Refusal } from '../../basics/refusal.ts';
import { sameWord } from '../../basics/words.ts';
import { type Tier, tierApi } from '../../hid/api/tiers.ts';
import { mediaOf } from '../../inventory/block-kinds.ts';
import { TIER } from '../../inventory/kinds.ts';
import { alsoCalled, target } from '../fields/field.ts';
import { label } from '../fields/names.ts';
import { listCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';

const disksOf = (tier: Tier): string | undefined => tier.disks?.map(mediaOf).join(', ');

const tiers = collection('tier', TIER, {
  columns: { Name: (tier) => tier.name, Id: (tier) => tier.id, Disks: disksOf },
  facts: (tier) => ({ Id: tier.id, Disks: disksOf(tier) }),
  identity: (tier) => ({ 'The name': tier.name }),
  checkWith: 'list',
});

export const TIER_COMMANDS = [
  listCommand(tiers, { summary: 'List the tiers, and the disks in each' }),

  updateOf(tiers, 'rename', {
    summary: 'Rename a tier',
    example: 'Bronze Archive',
    roles: ['system'],
    risk: 'change',
    settings: { name: setting(target(alsoCalled(label({ label: 'New name' }, 256), 'to')), (tier) => tier.name) },
    async plan(tier, { name = tier.name }, { finder }) {
      if (/^[-_]/.test(name)) throw new Refusal('It cannot start with a dash or an underscore.', 'name');
      const namesake = (await finder.all(TIER)).find((other) => other.id !== tier.id && sameWord(other.name, name));
      if (namesake) throw new Refusal(`There is already a tier ${namesake.name}.`, 'name');
      return { write: tierApi.rename(tier, name) };
    },
  }),
];
