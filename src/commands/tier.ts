import { positional, withAliases } from '../command-kit/fields/field.ts';
import { labelField } from '../command-kit/fields/names.ts';
import { listCommand } from '../command-kit/resources/reads.ts';
import { defineCollection } from '../command-kit/resources/resource.ts';
import { updatableSetting, updateCommand } from '../command-kit/resources/updates.ts';
import { type Tier, tierApi } from '../hid/api/tiers.ts';
import { describeMedia } from '../inventory/kinds/hardware-and-templates.ts';
import { TIER } from '../inventory/kinds/storage.ts';
import { Refusal } from '../text/refusal.ts';
import { isSameName } from '../text/words.ts';

const disksOf = (tier: Tier): string | undefined => tier.disks?.map(describeMedia).join(', ');

const tiers = defineCollection('tier', TIER, {
  columns: { Name: (tier) => tier.name, Id: (tier) => tier.id, Disks: disksOf },
  facts: (tier) => ({ Id: tier.id, Disks: disksOf(tier) }),
  identity: (tier) => ({ 'The name': tier.name }),
  checkWith: 'list',
});

export const TIER_COMMANDS = [
  listCommand(tiers, { summary: 'List the tiers, and the disks in each' }),

  updateCommand(tiers, 'rename', {
    summary: 'Rename a tier',
    example: 'Bronze Archive',
    roles: ['system'],
    risk: 'change',
    settings: {
      name: updatableSetting(
        positional(
          withAliases(
            labelField({ label: 'New name', hint: 'Pools keep their disks. Commands then take this name.' }, 256),
            'to',
          ),
        ),
        (tier) => tier.name,
      ),
    },
    async plan(tier, { name = tier.name }, { finder }) {
      if (/^[-_]/.test(name)) throw new Refusal('It cannot start with a dash or an underscore.', 'name');
      const namesake = (await finder.all(TIER)).find((other) => other.id !== tier.id && isSameName(other.name, name));
      if (namesake) throw new Refusal(`There is already a tier ${namesake.name}.`, 'name');
      return { write: tierApi.rename(tier, name) };
    },
  }),
];
