import { z } from 'zod';
import { postRoute, type Route, SYSTEM_ROLE_ONLY } from '../../api/route.ts';
import { defineSingleStepJob } from '../../jobs/single-step-jobs.ts';
import { hasNoDuplicates, wwpnSchema } from '../../routes/fields.ts';
import { requireServerInPath } from '../../routes/servers.ts';
import { addRemoveOrSwapWwpns } from '../../state/servers.ts';
import { SUCCESSOR_SERVERS_PATH } from '../march-2016/servers.ts';

const wwpnUpdate = z
  .strictObject({ currentValue: wwpnSchema.nullable(), newValue: wwpnSchema.nullable() })
  .refine(({ currentValue, newValue }) => currentValue !== newValue, 'it changes nothing')
  .transform(({ currentValue, newValue }) => ({ from: currentValue, to: newValue }));

const wwpnUpdates = z.strictObject({
  updates: z
    .array(wwpnUpdate)
    .min(1)
    .refine(
      (updates) => hasNoDuplicates(updates.flatMap(({ from, to }) => [from, to]).filter(Boolean)),
      'a WWPN is listed twice',
    ),
  updateAttachedVolumes: z.boolean(),
  updateZones: z.boolean(),
});

export const UPDATE_WWPNS_ROUTE: Route = postRoute(
  `${SUCCESSOR_SERVERS_PATH}/{server}/update-wwpns`,
  SYSTEM_ROLE_ONLY,
  wwpnUpdates,
  (call, { updates, updateAttachedVolumes }) => {
    const server = requireServerInPath(call);
    return call.startJob(
      defineSingleStepJob(`Update the WWPNs of server ${server.name}`, () =>
        addRemoveOrSwapWwpns(call.estate, server, updates, updateAttachedVolumes),
      ),
    );
  },
);
