/** What a request reads HID for, which settles how new the answers must be. */
export type ReadPurpose =
  /** Takes recent answers from the cache. */
  | 'reading'
  /** As 'reading', and waits for no server's volumes. */
  | 'preview'
  /** These read afresh, except that the attachment map will do where a command allows it. */
  | 'monitoring'
  | 'changing'
  /** As 'changing', and asks every server for a change that needs that before it is sent. */
  | 'last check'
  /** Reads the targets once more after a long last check, and keeps that check's answers from the servers. */
  | 'second look'
  /** Reads everything afresh. */
  | 'refreshing';
