import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../../endpoint.ts';
import { hidNumberSchema, hidTextSchema, undefinedIfInvalid } from '../../reply-values.ts';
import {
  SHARE_OR_EXPORT_FIELDS,
  type ShareOrExport,
  type ShareOrExportSettings,
  shareOrExportRequestBody,
} from './share-or-export.ts';

export interface NfsExport extends ShareOrExport {
  readCache: number | undefined;
}

/** A cluster may put a slash before an export's name, and people may or may not type one. */
export const withoutLeadingSlash = (name: string): string => name.replace(/^\/(?=.)/, '');

const exportFields = z.object({
  ...SHARE_OR_EXPORT_FIELDS,
  name: hidTextSchema,
  label: hidTextSchema,
  path: hidTextSchema,
  localReadCacheOptions: undefinedIfInvalid(hidNumberSchema),
});

const exportOn = (clusterId: string, evsId: string) =>
  exportFields.transform(
    (wire): NfsExport => ({
      protocol: 'NFS',
      clusterId,
      evsId,
      id: wire.id,
      name: withoutLeadingSlash(wire.name || wire.label),
      fileSystemId: wire.fileSystemId,
      path: wire.path,
      access: wire.accessConfiguration.trim(),
      snapshots: wire.snapshotOptions,
      transfer: wire.transferToReplicationTarget,
      message: wire.message,
      readCache: wire.localReadCacheOptions,
    }),
  );

type Settings = ShareOrExportSettings & Partial<Pick<NfsExport, 'readCache'>>;

const bodyOf = (settings: Settings) => ({
  ...shareOrExportRequestBody(settings),
  localReadCacheOptions: settings.readCache,
});

const at = ({ clusterId, evsId, id }: Pick<NfsExport, 'clusterId' | 'evsId' | 'id'>) =>
  apiPath`/file/clusters/${clusterId}/evs/${evsId}/exports/${id}`;

export const exportApi = {
  list: (clusterId: string, evsId: string) =>
    defineListRead(apiPath`/file/clusters/${clusterId}/evs/${evsId}/exports`, 'exports', exportOn(clusterId, evsId)),
  get: (clusterId: string, evsId: string, id: string) =>
    defineRecordRead(at({ clusterId, evsId, id }), 'exports', exportOn(clusterId, evsId)),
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
  update: (existing: NfsExport, settings: Settings & { path: string }) =>
    postCall(`${at(existing)}/modify`, bodyOf(settings)),
  remove: (existing: NfsExport) => deleteCall(at(existing)),
};
