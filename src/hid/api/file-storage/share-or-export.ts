import { hidIdSchema, hidNumberSchema, hidTextSchema, undefinedIfInvalid } from '../../reply-values.ts';

/** What an SMB share and an NFS export have in common. */
export interface ShareOrExport {
  protocol: 'SMB' | 'NFS';
  clusterId: string;
  evsId: string;
  id: string;
  name: string;
  fileSystemId: string;
  /** The folder of the file system that it gives out. */
  path: string;
  /** The clients that may connect. */
  access: string;
  snapshots: number | undefined;
  transfer: number | undefined;
  /** A warning from the cluster. */
  message: string;
}

/** The file system is needed in every request. The rest are left out unless they are given. */
export type ShareOrExportSettings = Pick<ShareOrExport, 'fileSystemId'> &
  Partial<Pick<ShareOrExport, 'path' | 'access' | 'snapshots' | 'transfer'>>;

export const SHARE_OR_EXPORT_FIELDS = {
  id: hidIdSchema,
  fileSystemId: hidIdSchema,
  accessConfiguration: hidTextSchema,
  snapshotOptions: undefinedIfInvalid(hidNumberSchema),
  transferToReplicationTarget: undefinedIfInvalid(hidNumberSchema),
  message: hidTextSchema,
};

export const shareOrExportRequestBody = (settings: ShareOrExportSettings) => ({
  fileSystemId: settings.fileSystemId,
  fileSystemPath: settings.path,
  accessConfiguration: settings.access,
  snapshotOptions: settings.snapshots,
  transferToReplicationTarget: settings.transfer,
});
