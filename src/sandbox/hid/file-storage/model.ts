export type Evs = {
  id: number;
  uuid: string;
  name: string;
  enabled: boolean;
  nodeId: number;
  address: string;
  subnetMask: string;
  port: string;
};

export type Drive = {
  id: number;
  label: string;
  rack: string;
  capacity: number;
  /** One of HID's numeric codes. Only `DRIVE_STATUS_OK` can join a pool. */
  status: number;
  allowed: boolean;
  poolId: string | null;
};

export const DRIVE_STATUS_OK = 5;

/** The id has 19 digits, more than a number can hold. */
export type FilePool = { id: string; label: string; chunkSize: number };

export type FileSystem = {
  id: string;
  label: string;
  poolId: string;
  evsId: number;
  capacity: number;
  used: number;
  blockSizeKiB: 4 | 32;
  state: 'unformatted' | 'unmounted' | 'mounted';
};

/** What a share and an export have in common. The settings keep HID's names and numeric codes. */
export type ShareOrExport = {
  id: string;
  name: string;
  evsId: number;
  fileSystemId: string;
  fileSystemPath: string;
  accessConfiguration: string;
  snapshotOptions: number;
  transferToReplicationTarget: number;
};

export type ShareAccessEntry = { name: string; type: number; permission: number };

export type SmbShare = ShareOrExport & {
  comment: string;
  cacheOptions: number;
  userHomeDirectoryMode: number;
  userHomeDirectoryPath: string;
  access: ShareAccessEntry[];
};

export type NfsExport = ShareOrExport & { localReadCacheOptions: number };

export type Cluster = {
  id: string;
  address: string;
  username: string;
  password: string;
  nodeIds: number[];
  evs: Evs[];
  drives: Drive[];
  pools: FilePool[];
  fileSystems: FileSystem[];
  shares: SmbShare[];
  exports: NfsExport[];
};

export type FileStorageEstate = {
  clusters: Cluster[];
  /** On the network, but not managed by HID. */
  waiting: Cluster[];
  /** How many long ids have been given out. */
  serial: number;
};
