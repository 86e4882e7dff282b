import { ipAddressSchema, loginBodySchema } from '../routes/fields.ts';
import type { ReleaseFormats } from '../routes/release-formats.ts';
import { SAMPLE_CREDENTIALS, sampleAccount } from '../seed/security.ts';
import { MONITORING_ROLE, ROLES } from '../state/estate.ts';
import type { Dialect } from './dialect.ts';
import { routesFromVersion2_2 } from './version-2.2/index.ts';
import { VERSION_3_0_DIALECT } from './version-3.0/index.ts';
import { SEARCH_AMENDMENTS_3_0 } from './version-3.0/queries.ts';
import { seedExtrasOf2018 } from './version-3.0/seed.ts';

const { requests, replies } = VERSION_3_0_DIALECT.formats;

const formats: ReleaseFormats = {
  ...VERSION_3_0_DIALECT.formats,
  roles: [...ROLES, MONITORING_ROLE],
  requests: {
    ...requests,
    system: loginBodySchema
      .extend({ ipAddress: ipAddressSchema })
      .transform(({ ipAddress: address, ...rest }) => ({ ...rest, address })),
  },
  replies: {
    ...replies,
    // An ordinary volume has this object too.
    volume: (estate, volume) =>
      Object.assign(replies.volume(estate, volume), {
        commandDevice: { commandDeviceEnabled: volume.commandDevice ?? false, securityEnabled: false },
      }),
  },
};

/** Ops Center Administrator. */
export const CURRENT_DIALECT: Dialect = {
  ...VERSION_3_0_DIALECT,
  formats,
  routes: routesFromVersion2_2(formats, '10.9.3', SEARCH_AMENDMENTS_3_0),
  extendSeed(estate) {
    seedExtrasOf2018(estate);
    estate.accounts.push(sampleAccount(estate.accounts.length + 1, SAMPLE_CREDENTIALS.monitoring, [MONITORING_ROLE]));
  },
};
