import { z } from 'zod';
import { apiPath, deleteCall, listRead, postCall, recordRead } from '../../endpoint.ts';
import { hidNumberSchema, hidTextSchema, lenientOptional } from '../../reply-values.ts';
import { ACCESS_POINT_FIELDS, type AccessPoint, type AccessPointSettings, accessPointBody } from './access-points.ts';

export interface Share extends AccessPoint {
  comment: string;
  caching: number | undefined;
  homeDirectories: number | undefined;
  homePath: string;
}

const shareFields = z.object({
  ...ACCESS_POINT_FIELDS,
  label: hidTextSchema,
  fileSystemPath: hidTextSchema,
  comment: hidTextSchema,
  cacheOptions: lenientOptional(hidNumberSchema),
  userHomeDirectoryMode: lenientOptional(hidNumberSchema),
  userHomeDirectoryPath: hidTextSchema,
});

const shareOn = (clusterId: string, evsId: string) =>
  shareFields.transform(
    (wire): Share => ({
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

type Settings = AccessPointSettings & Partial<Pick<Share, 'comment' | 'caching' | 'homeDirectories'>>;

const bodyOf = (settings: Settings) => ({
  ...accessPointBody(settings),
  // A comment must be at least one character long, so a space is the nearest thing to none.
  comment: settings.comment === '' ? ' ' : settings.comment,
  cacheOptions: settings.caching,
  userHomeDirectoryMode: settings.homeDirectories,
});

export const shareApiPath = ({ clusterId, evsId, id }: Pick<Share, 'clusterId' | 'evsId' | 'id'>) =>
  apiPath`/file/clusters/${clusterId}/evs/${evsId}/shares/${id}`;

export const shareApi = {
  list: (clusterId: string, evsId: string) =>
    listRead(apiPath`/file/clusters/${clusterId}/evs/${evsId}/shares`, 'shares', shareOn(clusterId, evsId)),
  get: (clusterId: string, evsId: string, id: string) =>
    recordRead(shareApiPath({ clusterId, evsId, id }), 'shares', shareOn(clusterId, evsId)),
  create: (clusterId: string, evsId: string, share: Settings & { name: string; homePath?: string }) =>
    postCall(apiPath`/file/clusters/${clusterId}/evs/${evsId}/shares`, {
      shareName: share.name,
      ...bodyOf(share),
      userHomeDirectoryPath: share.homePath,
    }),
  update: (share: Share, settings: Settings) => postCall(`${shareApiPath(share)}/modify`, bodyOf(settings)),
  remove: (share: Share) => deleteCall(shareApiPath(share)),
};
