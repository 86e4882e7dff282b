const ACCESS_POINT_DEFAULTS = { accessConfiguration: '', transferToReplicationTarget: 2 };

export const SHARE_DEFAULTS = {
  ...ACCESS_POINT_DEFAULTS,
  fileSystemPath: '\\',
  comment: '',
  snapshotOptions: 3,
  cacheOptions: 0,
  userHomeDirectoryMode: 0,
  userHomeDirectoryPath: '',
};

export const EXPORT_DEFAULTS = {
  ...ACCESS_POINT_DEFAULTS,
  fileSystemPath: '/',
  snapshotOptions: 1,
  localReadCacheOptions: 0,
};
