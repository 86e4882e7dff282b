import { positional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { labelField } from '../../../command-kit/fields/names.ts';
import { defineListCommand } from '../../../command-kit/resources/reads.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../../command-kit/resources/updates.ts';
import { type Tier, tierApi } from '../../../hid/api/tiers.ts';
import { describeDiskTypeAndSpeed } from '../../../inventory/kinds/hardware.ts';
import { TIER_KIND } from '../../../inventory/kinds/storage.ts';
import { Refusal } from '../../../text/refusal.ts';
import { isSameName } from '../../../text/words.ts';

const disksOf = (tier: Tier): string | undefined => tier.disks?.map(describeDiskTypeAndSpeed).join(', ');

const tiers = defineCollection('tier', TIER_KIND, {
  columns: { Name: (tier) => tier.name, Id: (tier) => tier.id, Disks: disksOf },
  facts: (tier) => ({ Id: tier.id, Disks: disksOf(tier) }),
  identity: (tier) => ({ 'The name': tier.name }),
  checkWith: 'list',
});

export const TIER_COMMANDS = [
  defineListCommand(tiers, { summary: 'List the tiers, and the disks in each', openToRequesters: true }),

  defineUpdateCommand(tiers, 'rename', {
    summary: 'Rename a tier',
    example: 'Bronze Archive',
    roles: ['system'],
    risk: 'change',
    settings: {
      name: updatableSetting(
        positional(
          withFlagAliases(
            labelField({ label: 'New name', hint: 'Pools keep their disks. Commands then take this name.' }, 256),
            'to',
          ),
        ),
        (tier) => tier.name,
      ),
    },
    async plan(tier, { name = tier.name }, { finder }) {
      if (/^[-_]/.test(name)) throw new Refusal('It cannot start with a dash or an underscore.', 'name');
      const namesake = (await finder.all(TIER_KIND)).find(
        (other) => other.id !== tier.id && isSameName(other.name, name),
      );
      if (namesake) throw new Refusal(`There is already a tier ${namesake.name}.`, 'name');
      return { write: tierApi.rename(tier, name) };
    },
  }),
];
