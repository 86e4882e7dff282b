import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../../endpoint.ts';
import { hidNumberSchema, hidTextSchema, undefinedIfInvalid } from '../../reply-values.ts';
import {
  SHARE_OR_EXPORT_FIELDS,
  type ShareOrExport,
  type ShareOrExportSettings,
  shareOrExportRequestBody,
} from './share-or-export.ts';

export interface SmbShare extends ShareOrExport {
  comment: string;
  caching: number | undefined;
  homeDirectories: number | undefined;
  homePath: string;
}

const shareFields = z.object({
  ...SHARE_OR_EXPORT_FIELDS,
  label: hidTextSchema,
  fileSystemPath: hidTextSchema,
  comment: hidTextSchema,
  cacheOptions: undefinedIfInvalid(hidNumberSchema),
  userHomeDirectoryMode: undefinedIfInvalid(hidNumberSchema),
  userHomeDirectoryPath: hidTextSchema,
});

const shareOn = (clusterId: string, evsId: string) =>
  shareFields.transform(
    (wire): SmbShare => ({
      protocol: 'SMB',
      clusterId,
      evsId,
      id: wire.id,
      name: wire.label,
      fileSystemId: wire.fileSystemId,
      path: wire.fileSystemPath,
      access: wire.accessConfiguration.trim(),
      snapshots: wire.snapshotOptions,
      transfer: wire.transferToReplicationTarget,
      message: wire.message,
      comment: wire.comment.trim(),
      caching: wire.cacheOptions,
      homeDirectories: wire.userHomeDirectoryMode,
      homePath: wire.userHomeDirectoryPath,
    }),
  );

type Settings = ShareOrExportSettings & Partial<Pick<SmbShare, 'comment' | 'caching' | 'homeDirectories'>>;

const bodyOf = (settings: Settings) => ({
  ...shareOrExportRequestBody(settings),
  // A comment must be at least one character long, so a space is the nearest thing to none.
  comment: settings.comment === '' ? ' ' : settings.comment,
  cacheOptions: settings.caching,
  userHomeDirectoryMode: settings.homeDirectories,
});

export const shareApiPath = ({ clusterId, evsId, id }: Pick<SmbShare, 'clusterId' | 'evsId' | 'id'>) =>
  apiPath`/file/clusters/${clusterId}/evs/${evsId}/shares/${id}`;

export const shareApi = {
  list: (clusterId: string, evsId: string) =>
    defineListRead(apiPath`/file/clusters/${clusterId}/evs/${evsId}/shares`, 'shares', shareOn(clusterId, evsId)),
  get: (clusterId: string, evsId: string, id: string) =>
    defineRecordRead(shareApiPath({ clusterId, evsId, id }), 'shares', shareOn(clusterId, evsId)),
  create: (clusterId: string, evsId: string, share: Settings & { name: string; homePath?: string }) =>
    postCall(apiPath`/file/clusters/${clusterId}/evs/${evsId}/shares`, {
      shareName: share.name,
      ...bodyOf(share),
      userHomeDirectoryPath: share.homePath,
    }),
  update: (share: SmbShare, settings: Settings) => postCall(`${shareApiPath(share)}/modify`, bodyOf(settings)),
  remove: (share: SmbShare) => deleteCall(shareApiPath(share)),
};
