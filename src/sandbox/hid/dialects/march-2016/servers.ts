import { z } from 'zod';
import { invalidFieldError } from '../../api/errors.ts';
import { getRoute, postRoute, type Route, SYSTEM_ROLE_ONLY } from '../../api/route.ts';
import { defineSingleStepJob } from '../../jobs/single-step-jobs.ts';
import { serverBody } from '../../reply-bodies/servers.ts';
import { hasNoDuplicates, wwpnSchema } from '../../routes/fields.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import {
  attachedVolumeBody,
  requireServerInPath,
  serverFieldsSchema,
  serverRoutes,
  startServerUpdate,
} from '../../routes/servers.ts';
import { addRemoveOrSwapWwpns } from '../../state/servers.ts';
import type { JsonObject } from '../json.ts';

const SERVERS = '/v1/compute/servers';

const changes = serverFieldsSchema.partial().refine((body) => Object.keys(body).length > 0, 'it changes nothing');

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

export const successorServerRoutes = (formats: ReleaseFormats): Route[] => [
  ...serverRoutes(SERVERS, formats),

  // Each release narrows this with its own kind of query.
  getRoute(`${SERVERS}/attached-volumes`, ({ estate }) => ({
    attachedVolumes: estate.attachments
      .filter(({ systemId }) => estate.systems.some(({ id }) => id === systemId))
      .filter(({ serverId }) => estate.servers.some(({ id }) => id === serverId))
      .map((attachment) => attachedVolumeBody(formats, estate, attachment)),
  })),

  postRoute(`${SERVERS}/{server}`, SYSTEM_ROLE_ONLY, changes, (call, body) => {
    const before: JsonObject = serverBody(requireServerInPath(call));
    const [unchanged] = Object.entries(body).find(([field, value]) => before[field] === value) ?? [];
    if (unchanged) throw invalidFieldError(unchanged, 'the server already has this value');
    return startServerUpdate(call, body);
  }),

  postRoute(
    `${SERVERS}/{server}/update-wwpns`,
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
  ),
];
