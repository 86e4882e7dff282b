import { HOME_DIRECTORIES, OFFLINE_CACHING, SHARE_SNAPSHOTS, TRANSFER, wordFor } from '../../hid/api/file/codes.ts';
import type { Share } from '../../hid/api/file/shares.ts';
import { SHARE } from '../../inventory/kinds/file-storage.ts';
import { defineCollection } from '../resources/resource.ts';
import { accessPointIdentity, describeClients } from './shares-and-exports.ts';

export const shareSettingFacts = (share: Partial<Share>) => ({
  Folder: share.path,
  Comment: share.comment,
  Clients: describeClients(share.access),
  Snapshots: wordFor(SHARE_SNAPSHOTS, share.snapshots),
  'Offline caching': wordFor(OFFLINE_CACHING, share.caching),
  'Home directories': wordFor(HOME_DIRECTORIES, share.homeDirectories),
  'Home directory path': share.homePath,
  'Transfer to replica': wordFor(TRANSFER, share.transfer),
});

export const shareResource = defineCollection('share', SHARE, {
  columns: { Name: (share) => share.name },
  facts: shareSettingFacts,
  identity: accessPointIdentity,
  next: (key) => [
    { label: 'Who has access', line: `share-access list ${key}` },
    { label: 'Update', line: `share update ${key}` },
  ],
});
