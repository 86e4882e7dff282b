import { z } from 'zod';
import {
  deleteRoute,
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  STORAGE_ROLE_ONLY,
} from '../api/route.ts';
import { jobOnSystem } from '../jobs/runner.ts';
import { createVolumeStep, deleteVolumeStep, updateVolumeStep } from '../jobs/volume-steps.ts';
import { itemsOnSystem } from '../state/estate.ts';
import { digitStringSchema, labelSchema, volumeSizeSchema } from './fields.ts';
import {
  requirePoolById,
  requireReachableSystemIdInPath,
  requireReachableSystemInPath,
  requireVolumeById,
} from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

export const VOLUMES_PATH = '/v1/storage-systems/{system}/volumes';

export const volumeCreationBodySchema = z.strictObject({
  capacityInBytes: volumeSizeSchema,
  poolId: digitStringSchema,
  label: labelSchema.optional(),
});

const update = z
  .strictObject({ capacityInBytes: volumeSizeSchema.optional(), label: labelSchema.optional() })
  .refine((body) => (body.capacityInBytes ?? body.label) !== undefined, {
    path: ['capacityInBytes'],
    message: 'it is required, unless label is given',
  });

const volumeInPath = (call: RouteHandlerContext) =>
  requireVolumeById(call.estate, requireReachableSystemIdInPath(call), call.param('volume'));

export const volumeRoutes = ({
  requests,
  replies,
  checkLabel,
  checkUpdate,
  checkVolumeChange,
}: ReleaseFormats): Route[] => [
  getRoute(VOLUMES_PATH, (call) => ({
    volumes: itemsOnSystem(call.estate.volumes, requireReachableSystemIdInPath(call))
      .sort((a, b) => a.id - b.id)
      .map((volume) => replies.volume(call.estate, volume)),
  })),

  getRoute(`${VOLUMES_PATH}/{volume}`, (call) => ({ volumes: [replies.volume(call.estate, volumeInPath(call))] })),

  postRoute(VOLUMES_PATH, STORAGE_ROLE_ONLY, requests.volume, (call, body) => {
    const pool = requirePoolById(call.estate, requireReachableSystemIdInPath(call), body.poolId);
    if (body.label !== undefined) checkLabel?.(requireReachableSystemInPath(call), body.label, 'label');
    const step = createVolumeStep(
      call.estate,
      body.label ?? '',
      body.capacityInBytes,
      () => pool,
      body.dkcDataSavingType,
    );
    return call.startJob(jobOnSystem(pool.systemId, 'Create 1 volume', [step]));
  }),

  postRoute(`${VOLUMES_PATH}/{volume}`, STORAGE_ROLE_ONLY, update, (call, body) => {
    const volume = volumeInPath(call);
    checkUpdate?.(body, { label: volume.label, capacityInBytes: volume.size });
    if (body.label !== undefined) checkLabel?.(requireReachableSystemInPath(call), body.label, 'label');
    const step = updateVolumeStep(
      call.estate,
      volume,
      { size: body.capacityInBytes, label: body.label },
      checkVolumeChange,
    );
    return call.startJob(jobOnSystem(volume.systemId, `Update volume ${volume.id}`, [step]));
  }),

  deleteRoute(`${VOLUMES_PATH}/{volume}`, STORAGE_ROLE_ONLY, (call) => {
    const volume = volumeInPath(call);
    return call.startJob(
      jobOnSystem(volume.systemId, `Delete volume ${volume.id}`, [
        deleteVolumeStep(call.estate, volume, checkVolumeChange),
      ]),
    );
  }),
];
