import type { Access } from '../access/access.ts';
import type { Permissions } from '../access/permissions.ts';
import type { RoleMappings } from '../access/role-mappings.ts';
import type { Workspace } from '../access/workspace.ts';
import type { Capability } from '../hid/capabilities.ts';
import type { HidClient } from '../hid/client.ts';
import type { SecretFolder } from '../hid/secrets.ts';
import { ResourceFinder } from '../inventory/finder.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import type { ReaderPurpose } from '../inventory/reader-purpose.ts';
import type { Clock } from '../runtime/clock.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import type { BotServices, Services } from './services.ts';

/** All that a plan, a read or a field is given. Nothing in it can write to HID or to the database, or open a secret. */
export interface CommandScope {
  /** This request's view of HID. */
  reader: InventoryReader;
  finder: ResourceFinder;
  hid: Pick<HidClient, 'url' | 'username' | 'productName' | 'canRedact'> & {
    secrets: Pick<SecretFolder, 'names' | 'locate'>;
  };
  store: { db: ReadOnlyDb };
  clock: Clock;
  access: Access;
  mappings: Pick<RoleMappings, 'get'>;
  workspace: Workspace;
}

export interface Caller {
  permissions: Permissions;
  channel: string;
  /** What the server is known to lack, so that they are not offered it. */
  lacking: Capability[];
}

/** What a read is given. */
export type CommandContext = CommandScope & Caller;

/** What an action is given. It runs at once, so it alone of the commands may write to the database by itself. */
export type ActionContext = CommandContext & Omit<BotServices, 'files'>;

/** Whatever may alter something takes only exact names. */
export function createScope(
  services: Services,
  purpose: ReaderPurpose,
  matching: 'exact' | 'partial' = purpose === 'reading' || purpose === 'refreshing' ? 'partial' : 'exact',
): CommandScope {
  const { inventory, progress, hid, store, clock, access, mappings, workspace } = services;
  const reader = inventory.reader(purpose, progress);
  const finder = new ResourceFinder(reader, matching);
  return { reader, finder, hid, store: { db: store.db }, clock, access, mappings, workspace };
}
