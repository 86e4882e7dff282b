import { defineCollection } from '../../command-kit/resources/resource.ts';
import {
  HOME_DIRECTORY_CODES,
  OFFLINE_CACHING_CODES,
  REPLICATION_TRANSFER_CODES,
  SHARE_SNAPSHOT_CODES,
  wordForCode,
} from '../../hid/api/file-storage/codes.ts';
import type { SmbShare } from '../../hid/api/file-storage/shares.ts';
import { SHARE_KIND } from '../../inventory/kinds/file-storage.ts';
import { describeClients, shareOrExportIdentityFacts } from './served-folders.ts';

export const shareSettingFacts = (share: Partial<SmbShare>) => ({
  Folder: share.path,
  Comment: share.comment,
  Clients: describeClients(share.access),
  Snapshots: wordForCode(SHARE_SNAPSHOT_CODES, share.snapshots),
  'Offline caching': wordForCode(OFFLINE_CACHING_CODES, share.caching),
  'Home directories': wordForCode(HOME_DIRECTORY_CODES, share.homeDirectories),
  'Home directory path': share.homePath,
  'Transfer to replica': wordForCode(REPLICATION_TRANSFER_CODES, share.transfer),
});

export const shareResource = defineCollection('share', SHARE_KIND, {
  columns: { Name: (share) => share.name },
  facts: shareSettingFacts,
  identity: shareOrExportIdentityFacts,
  next: (key) => [
    { label: 'Who has access', line: `share-access list ${key}` },
    { label: 'Update', line: `share update ${key}` },
  ],
});
