import { z } from 'zod';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { volumeCreationBodySchema } from '../../routes/volumes.ts';
import { DATA_SAVING_TYPES } from '../../state/estate.ts';
import { PORT_SPEEDS_2015 } from '../2015/requests.ts';
import { replicationGroupSchemaFor } from '../march-2016/protection.ts';
import { REQUEST_SCHEMAS_2016, volumeBatchSchema } from '../march-2016/requests.ts';

const saving = { dkcDataSavingType: z.enum(DATA_SAVING_TYPES).optional() };

export const REQUEST_SCHEMAS_2_2: ReleaseFormats['requests'] = {
  ...REQUEST_SCHEMAS_2016,
  portSpeed: z.enum([...PORT_SPEEDS_2015, '32G', '64G']),
  volume: volumeCreationBodySchema.extend(saving),
  batch: volumeBatchSchema.extend(saving),
  replicationGroup: replicationGroupSchemaFor(['SNAP', 'SNAP_ON_SNAP']),
};
