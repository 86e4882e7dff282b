import { z } from 'zod';
import { apiPath, deleteCall, listRead, postCall, recordRead } from '../../endpoint.ts';
import { hidNumberSchema, hidTextSchema, lenientOptional } from '../../reply-values.ts';
import { ACCESS_POINT_FIELDS, type AccessPoint, type AccessPointSettings, accessPointBody } from './access-points.ts';

export interface Export extends AccessPoint {
  readCache: number | undefined;
}

/** A cluster may put a slash before an export's name, and people may or may not type one. */
export const withoutSlash = (name: string): string => name.replace(/^\/(?=.)/, '');

const exportFields = z.object({
  ...ACCESS_POINT_FIELDS,
  name: hidTextSchema,
  label: hidTextSchema,
  path: hidTextSchema,
  localReadCacheOptions: lenientOptional(hidNumberSchema),
});

const exportOn = (clusterId: string, evsId: string) =>
  exportFields.transform(
    (wire): Export => ({
      protocol: 'NFS',
      clusterId,
      evsId,
      id: wire.id,
      name: withoutSlash(wire.name || wire.label),
      fileSystemId: wire.fileSystemId,
      path: wire.path,
      access: wire.accessConfiguration.trim(),
      snapshots: wire.snapshotOptions,
      transfer: wire.transferToReplicationTarget,
      message: wire.message,
      readCache: wire.localReadCacheOptions,
    }),
  );

type Settings = AccessPointSettings & Partial<Pick<Export, 'readCache'>>;

const bodyOf = (settings: Settings) => ({ ...accessPointBody(settings), localReadCacheOptions: settings.readCache });

const at = ({ clusterId, evsId, id }: Pick<Export, 'clusterId' | 'evsId' | 'id'>) =>
  apiPath`/file/clusters/${clusterId}/evs/${evsId}/exports/${id}`;

export const exportApi = {
  list: (clusterId: string, evsId: string) =>
    listRead(apiPath`/file/clusters/${clusterId}/evs/${evsId}/exports`, 'exports', exportOn(clusterId, evsId)),
  get: (clusterId: string, evsId: string, id: string) =>
    recordRead(at({ clusterId, evsId, id }), 'exports', exportOn(clusterId, evsId)),
  create: (
    clusterId: string,
    evsId: string,
    wanted: Settings & { name: string; ensurePath: boolean; overlap: boolean },
  ) =>
    postCall(apiPath`/file/clusters/${clusterId}/evs/${evsId}/exports`, {
      exportName: wanted.name,
      ...bodyOf(wanted),
      ensureExportPathExists: wanted.ensurePath,
      overlapOtherExports: wanted.overlap,
    }),
  update: (existing: Export, settings: Settings & { path: string }) =>
    postCall(`${at(existing)}/modify`, bodyOf(settings)),
  remove: (existing: Export) => deleteCall(at(existing)),
};
