import { poolApi } from '../api/pools.ts';
import { canLimitSubscription, systemApi } from '../api/systems.ts';
import type { HttpCall } from '../transport.ts';
import type { CallTranslation } from './dialect.ts';
import { lastPathSegment, withBody } from './request-bodies.ts';

const POOL_UPDATE = /^POST \/v1\/storage-systems\/[^/]+\/storage-pools\/[^/]+$/;

const systemIdOf = ({ path }: HttpCall): string => decodeURIComponent(path.split('/')[3] ?? '');

const poolOf = (call: HttpCall) => poolApi.get(systemIdOf(call), lastPathSegment(call));

/** How every successor updates and expands a pool. */
export const POOL_UPDATE_TRANSLATIONS: CallTranslation[] = [
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/(storage-pools|templates\/pool)\/[^/]+$/,
    to: withBody(async ({ label = null, ...rest }, call, read) => ({
      ...rest,
      label: label === (await read(poolOf(call))).label ? null : label,
    })),
  },
  {
    of: POOL_UPDATE,
    to: withBody(({ parityGroupIds, ...rest }) => ({
      ...rest,
      parityGroupIds: Array.isArray(parityGroupIds) && parityGroupIds.length > 0 ? parityGroupIds : null,
    })),
  },
];

export const POOL_TRANSLATIONS_FROM_2018: CallTranslation[] = [
  {
    of: POOL_UPDATE,
    // No command changes these two, so they go back as the pool has them.
    to: withBody(async (body, call, read) => {
      const { activeFlash = false, suspendsSnapshots = null } = await read(poolOf(call));
      return { ...body, activeFlashEnabled: activeFlash, suspendSnapshot: suspendsSnapshots };
    }),
  },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/(storage-pools|templates\/pool)(\/[^/]+)?$/,
    to: withBody(async (body, call, read) =>
      canLimitSubscription(await read(systemApi.get(systemIdOf(call))))
        ? body
        : { ...body, subscriptionLimit: undefined },
    ),
  },
];
