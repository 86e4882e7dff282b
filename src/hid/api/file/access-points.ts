import { hidIdSchema, hidNumberSchema, hidTextSchema, lenientOptional } from '../../reply-values.ts';

/** What an SMB share and an NFS export have in common. */
export interface AccessPoint {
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
export type AccessPointSettings = Pick<AccessPoint, 'fileSystemId'> &
  Partial<Pick<AccessPoint, 'path' | 'access' | 'snapshots' | 'transfer'>>;

export const ACCESS_POINT_FIELDS = {
  id: hidIdSchema,
  fileSystemId: hidIdSchema,
  accessConfiguration: hidTextSchema,
  snapshotOptions: lenientOptional(hidNumberSchema),
  transferToReplicationTarget: lenientOptional(hidNumberSchema),
  message: hidTextSchema,
};

export const accessPointBody = (settings: AccessPointSettings) => ({
  fileSystemId: settings.fileSystemId,
  fileSystemPath: settings.path,
  accessConfiguration: settings.access,
  snapshotOptions: settings.snapshots,
  transferToReplicationTarget: settings.transfer,
});
