import type { AccessChecker } from '../access/access.ts';
import type { PersonPermissions } from '../access/permissions.ts';
import type { RoleMappingsReader } from '../access/role-mappings.ts';
import type { WorkspaceLookups } from '../access/workspace.ts';
import type { ServerCapability } from '../hid/capabilities.ts';
import type { HidClient } from '../hid/client.ts';
import type { SecretFolder } from '../hid/secrets.ts';
import { ResourceFinder } from '../inventory/finder.ts';
import type { ReadPurpose } from '../inventory/read-purpose.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import type { Clock } from '../runtime/clock.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import type { BotServices, CommandServices } from './services.ts';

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
  access: AccessChecker;
  mappings: Pick<RoleMappingsReader, 'get'>;
  workspace: WorkspaceLookups;
}

export interface CommandCaller {
  permissions: PersonPermissions;
  channel: string;
  /** What the server is known to lack, so that they are not offered it. */
  lacking: ServerCapability[];
}

/** What a read is given. */
export type ReadContext = CommandScope & CommandCaller;

/** What an action is given. It runs at once, so it alone of the commands may write to the database by itself. */
export type ActionContext = ReadContext & Omit<BotServices, 'files'>;

/** Whatever may alter something takes only exact names. */
export function createCommandScope(
  services: CommandServices,
  purpose: ReadPurpose,
  matching: 'exact' | 'partial' = purpose === 'reading' || purpose === 'refreshing' ? 'partial' : 'exact',
): CommandScope {
  const { inventory, progress, hid, store, clock, access, mappings, workspace } = services;
  const reader = inventory.reader(purpose, progress);
  const finder = new ResourceFinder(reader, matching);
  return { reader, finder, hid, store: { db: store.db }, clock, access, mappings, workspace };
}
