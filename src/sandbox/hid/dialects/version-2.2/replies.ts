import type { ReleaseFormats } from '../../routes/release-formats.ts';
import type { StorageEstate, Volume } from '../../state/estate.ts';
import { attachmentsOfVolume } from '../../state/volumes.ts';
import { REPLY_BUILDERS_2016, volumeBody2016 } from '../march-2016/replies.ts';

function provisioningStatus(estate: StorageEstate, volume: Volume): string {
  if (attachmentsOfVolume(estate, volume).length > 0) return 'ATTACHED';
  return volume.foreignHost ? 'UNMANAGED' : 'UNATTACHED';
}

export const REPLY_BUILDERS_2_2: ReleaseFormats['replies'] = {
  ...REPLY_BUILDERS_2016,
  volume: (estate, volume) =>
    Object.assign(volumeBody2016(estate, volume, 'SNAP'), {
      provisioningStatus: provisioningStatus(estate, volume),
      dkcDataSavingType: volume.dataSaving ?? 'NONE',
    }),
};
