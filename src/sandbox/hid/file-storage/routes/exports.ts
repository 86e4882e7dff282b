import { z } from 'zod';
import {
  createdReply,
  deleteRoute,
  getRoute,
  NO_CONTENT_REPLY,
  okReply,
  postRoute,
  type Route,
  type RouteHandlerContext,
  STORAGE_ROLE_ONLY,
} from '../../api/route.ts';
import { requireItemWithId } from '../../routes/lookup.ts';
import { EXPORT_DEFAULTS } from '../defaults.ts';
import { newUuid } from '../ids.ts';
import type { NfsExport } from '../model.ts';
import { exportBody } from '../reply-bodies.ts';
import { requireFileSystemServedByEvs, requireNoDependents, requireUnusedName } from '../rules.ts';
import { boundedTextSchemaFor, replicationTransferCodeSchema, shareOrExportFields } from './fields.ts';
import { EVS_PATH, itemsOnEvs, requireClusterInPath, requireEvsInPath } from './lookup.ts';

const EXPORTS = `${EVS_PATH}/exports`;
const EXPORT = `${EXPORTS}/{export}`;

const offOrOn = z.literal([0, 1]).optional();

const settings = z.strictObject({
  ...shareOrExportFields,
  snapshotOptions: offOrOn,
  localReadCacheOptions: offOrOn,
  transferToReplicationTarget: replicationTransferCodeSchema.optional(),
});

const creation = settings.extend({
  exportName: boundedTextSchemaFor(80),
  ensureExportPathExists: z.boolean(),
  overlapOtherExports: z.boolean(),
});

// The guide's table also lists the three ids of the path. Its example keeps them out of the body.
const update = settings.extend({ fileSystemPath: boundedTextSchemaFor(255) });

const exportsIn = (call: RouteHandlerContext) => itemsOnEvs(requireClusterInPath(call).exports, requireEvsInPath(call));
const exportIn = (call: RouteHandlerContext) => requireItemWithId(exportsIn(call), call.param('export'), 'Export');

const folderOf = ({ fileSystemId, fileSystemPath }: NfsExport) =>
  `${fileSystemId}/${fileSystemPath}/`.replace(/\/+/g, '/');
const overlap = (a: NfsExport, b: NfsExport) =>
  folderOf(a).startsWith(folderOf(b)) || folderOf(b).startsWith(folderOf(a));

export const exportRoutes: Route[] = [
  getRoute(EXPORTS, (call) => exportsIn(call).map((each) => exportBody(requireClusterInPath(call), each))),
  getRoute(EXPORT, (call) => exportBody(requireClusterInPath(call), exportIn(call))),

  postRoute(EXPORTS, STORAGE_ROLE_ONLY, creation, (call, body) => {
    // There are no directories here, so every path exists.
    const { exportName, overlapOtherExports, ensureExportPathExists: _, ...given } = body;
    const cluster = requireClusterInPath(call);
    const evs = requireEvsInPath(call);
    requireFileSystemServedByEvs(cluster, evs, given.fileSystemId);
    requireUnusedName('Export', exportName, exportsIn(call));
    const wanted = { ...EXPORT_DEFAULTS, ...given, id: newUuid(call.estate.file), name: exportName, evsId: evs.id };
    const overlapping = cluster.exports.filter((other) => overlap(other, wanted));
    if (!overlapOtherExports) requireNoDependents(overlapping, `Path ${wanted.fileSystemPath} overlaps other exports`);
    cluster.exports.push(wanted);
    // Only this reply calls the name a label.
    const { name, ...reply } = exportBody(cluster, wanted);
    return createdReply({ ...reply, label: name });
  }),

  postRoute(`${EXPORT}/modify`, STORAGE_ROLE_ONLY, update, (call, given) => {
    const changed = exportIn(call);
    requireFileSystemServedByEvs(requireClusterInPath(call), requireEvsInPath(call), given.fileSystemId);
    return okReply(exportBody(requireClusterInPath(call), Object.assign(changed, given)));
  }),

  deleteRoute(EXPORT, STORAGE_ROLE_ONLY, (call) => {
    const cluster = requireClusterInPath(call);
    const doomed = exportIn(call);
    cluster.exports = cluster.exports.filter((other) => other !== doomed);
    return NO_CONTENT_REPLY;
  }),
];
