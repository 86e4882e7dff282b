import { tierApi } from '../../hid/api/tiers.ts';
import { TIER } from '../../inventory/kinds.ts';
import { alsoCalled, target } from '../fields/field.ts';
import { label } from '../fields/names.ts';
import { listCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';

const tiers = collection('tier', TIER, {
  columns: { Name: (tier) => tier.name, Id: (tier) => tier.id },
  facts: (tier) => ({ Id: tier.id }),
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
    settings: { name: setting(target(alsoCalled(label({ label: 'New name' }), 'to')), (tier) => tier.name) },
    plan: (tier, { name = tier.name }) => ({ write: tierApi.rename(tier, name) }),
  }),
];
