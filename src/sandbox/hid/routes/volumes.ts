import { z } from 'zod';
import { deleteRoute, getRoute, postRoute, type Route, type RouteCall, STORAGE_ROLE_ONLY } from '../api/route.ts';
import { jobOnSystem } from '../jobs/runner.ts';
import { createStep, deleteStep, updateStep } from '../jobs/volume-steps.ts';
import { onSystem } from '../state/estate.ts';
import { digits, label, volumeSize } from './fields.ts';
import { poolById, systemIdIn, volumeById } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

export const VOLUMES_PATH = '/v1/storage-systems/{system}/volumes';

export const volumeCreation = z.strictObject({ capacityInBytes: volumeSize, poolId: digits, label: label.optional() });

const update = z
  .strictObject({ capacityInBytes: volumeSize.optional(), label: label.optional() })
  .refine((body) => (body.capacityInBytes ?? body.label) !== undefined, {
    path: ['capacityInBytes'],
    message: 'it is required, unless label is given',
  });

const volumeIn = (call: RouteCall) => volumeById(call.estate, systemIdIn(call), call.param('volume'));

export const volumeRoutes = ({ requests, replies, checkVolumeChange }: ReleaseFormats): Route[] => [
  getRoute(VOLUMES_PATH, (call) => ({
    volumes: onSystem(call.estate.volumes, systemIdIn(call))
      .sort((a, b) => a.id - b.id)
      .map((volume) => replies.volume(call.estate, volume)),
  })),

  getRoute(`${VOLUMES_PATH}/{volume}`, (call) => ({ volumes: [replies.volume(call.estate, volumeIn(call))] })),

  postRoute(VOLUMES_PATH, STORAGE_ROLE_ONLY, requests.volume, (call, body) => {
    const pool = poolById(call.estate, systemIdIn(call), body.poolId);
    const step = createStep(call.estate, body.label ?? '', body.capacityInBytes, () => pool, body.dkcDataSavingType);
    return call.startJob(jobOnSystem(pool.systemId, 'Create 1 volume', [step]));
  }),

  postRoute(`${VOLUMES_PATH}/{volume}`, STORAGE_ROLE_ONLY, update, (call, body) => {
    const volume = volumeIn(call);
    const step = updateStep(call.estate, volume, { size: body.capacityInBytes, label: body.label }, checkVolumeChange);
    return call.startJob(jobOnSystem(volume.systemId, `Update volume ${volume.id}`, [step]));
  }),

  deleteRoute(`${VOLUMES_PATH}/{volume}`, STORAGE_ROLE_ONLY, (call) => {
    const volume = volumeIn(call);
    return call.startJob(
      jobOnSystem(volume.systemId, `Delete volume ${volume.id}`, [deleteStep(call.estate, volume, checkVolumeChange)]),
    );
  }),
];
