import { z } from 'zod';
import {
  createdReply,
  deleteRoute,
  getRoute,
  NO_CONTENT_REPLY,
  okReply,
  postRoute,
  type Route,
  STORAGE_ROLE_ONLY,
} from '../../api/route.ts';
import { SHARE_DEFAULTS } from '../defaults.ts';
import { newUuid } from '../ids.ts';
import { shareBody } from '../reply-bodies.ts';
import { requireFileSystemServedByEvs, requireUnusedName } from '../rules.ts';
import { boundedTextSchemaFor, replicationTransferCodeSchema, shareOrExportFields } from './fields.ts';
import {
  EVS_PATH,
  requireClusterInPath,
  requireEvsInPath,
  requireShareInPath,
  SHARE_PATH,
  sharesOfEvsInPath,
} from './lookup.ts';

const HOME_FROM_DIRECTORY = 1;

const snapshotCode = z.literal([0, 1, 3]);
const cacheCode = z.literal([0, 4, 8, 12]);
const homeCode = z.literal([0, 1, 2, 3, 4, 5]);

const update = z.strictObject({
  ...shareOrExportFields,
  comment: boundedTextSchemaFor(255).optional(),
  snapshotOptions: snapshotCode.optional(),
  cacheOptions: cacheCode.optional(),
  transferToReplicationTarget: replicationTransferCodeSchema.optional(),
  userHomeDirectoryMode: homeCode.optional(),
});

const creation = update
  .extend({
    shareName: boundedTextSchemaFor(80),
    userHomeDirectoryPath: z.string().max(127).optional(),
  })
  .refine((body) => body.userHomeDirectoryMode !== HOME_FROM_DIRECTORY || !body.userHomeDirectoryPath, {
    path: ['userHomeDirectoryPath'],
    message: 'in this mode Active Directory supplies it',
  });

export const shareRoutes: Route[] = [
  getRoute(`${EVS_PATH}/shares`, (call) =>
    sharesOfEvsInPath(call).map((share) => shareBody(requireClusterInPath(call), share)),
  ),
  getRoute(SHARE_PATH, (call) => shareBody(requireClusterInPath(call), requireShareInPath(call))),

  postRoute(`${EVS_PATH}/shares`, STORAGE_ROLE_ONLY, creation, (call, { shareName: name, ...settings }) => {
    const cluster = requireClusterInPath(call);
    const evs = requireEvsInPath(call);
    requireFileSystemServedByEvs(cluster, evs, settings.fileSystemId);
    requireUnusedName('Share', name, sharesOfEvsInPath(call));
    const share = { ...SHARE_DEFAULTS, ...settings, id: newUuid(call.estate.file), name, evsId: evs.id, access: [] };
    cluster.shares.push(share);
    return createdReply(shareBody(cluster, share));
  }),

  postRoute(`${SHARE_PATH}/modify`, STORAGE_ROLE_ONLY, update, (call, settings) => {
    const share = requireShareInPath(call);
    requireFileSystemServedByEvs(requireClusterInPath(call), requireEvsInPath(call), settings.fileSystemId);
    return okReply(shareBody(requireClusterInPath(call), Object.assign(share, settings)));
  }),

  deleteRoute(SHARE_PATH, STORAGE_ROLE_ONLY, (call) => {
    const cluster = requireClusterInPath(call);
    const share = requireShareInPath(call);
    cluster.shares = cluster.shares.filter((other) => other !== share);
    return NO_CONTENT_REPLY;
  }),
];
