import { type Pool, poolApi } from '../api/pools.ts';
import { parseSchedule, SCHEDULE_EXAMPLES } from '../api/snapshot-schedule-parsing.ts';
import { HidNeverSent } from '../errors.ts';
import type { CallTranslation } from './dialect.ts';
import { requireBodyFields, requireBodyRows, withBody } from './request-bodies.ts';
import { refuseAsNotOffered } from './successor-paths.ts';

const tierNameOrHdt = ({ type, tiers }: Pool): string | undefined => (type === 'HDT' ? type : tiers[0]);

/** HID needs a pool's type or tier only to choose a pool. A successor wants the pool's own, even when it is named. */
const withPoolTypes = withBody(async (body, _call, read) => {
  const { rows: pools } = await read(poolApi.list(String(body.storageSystemId)));
  const volumes = requireBodyRows(body.volumes).map((volume) => {
    const pool = pools.find(({ id }) => id === volume.poolId);
    const poolType = pool && tierNameOrHdt(pool);
    if (!poolType) throw new HidNeverSent(`HID does not give the tier of pool ${volume.poolId}.`, true);
    return { ...volume, poolType, poolId: Number(volume.poolId) };
  });
  return { ...body, volumes };
});

/** How every successor creates several volumes, or attaches new ones. */
export const VOLUME_CREATION_TRANSLATIONS: CallTranslation[] = [
  { of: /^POST \/v1\/volume-manager\/create/, to: withPoolTypes },
  {
    of: /^POST \/v1\/volume-manager\/create-attach$/,
    to: (call) => ({
      ...call,
      path: `${call.path}-protect`,
      body: { ...requireBodyFields(call.body), skipProtection: true },
    }),
  },
];

/** Protection, given what the release calls a snapshot. The stored schedule is in UTC. */
export const protectionTranslationFor = (snapshot: 'SNAPSHOT' | 'SNAP'): CallTranslation => ({
  of: /^POST \/v1\/volume-manager\/create-attach-protect$/,
  to: withBody((body) => {
    const { replicationGroupId, replicationType, schedule, ...rest } = requireBodyFields(body.replicationGroup);
    if (replicationGroupId !== null) return { ...body, replicationGroup: { replicationGroupId } };
    if (replicationType !== 'SNAPSHOT') return refuseAsNotOffered('full copies and clones');

    const parsed = parseSchedule(String(schedule));
    if (!parsed) throw new HidNeverSent(`This server takes a schedule such as ${SCHEDULE_EXAMPLES}.`, true);
    return { ...body, replicationGroup: { ...rest, replicationType: snapshot, schedule: parsed } };
  }),
});
