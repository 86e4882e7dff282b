import { z } from 'zod';
import { post, type Route, type RouteCall, read, remove, STORAGE } from '../api/route.ts';
import { workOn } from '../jobs/runner.ts';
import { createStep, deleteStep, updateStep } from '../jobs/volume-steps.ts';
import { onSystem } from '../state/estate.ts';
import { digits, label, volumeSize } from './fields.ts';
import type { Forms } from './forms.ts';
import { poolById, systemIdIn, volumeById } from './lookup.ts';

export const VOLUMES = '/v1/storage-systems/{system}/volumes';

export const volumeCreation = z.strictObject({ capacityInBytes: volumeSize, poolId: digits, label: label.optional() });

const update = z
  .strictObject({ capacityInBytes: volumeSize.optional(), label: label.optional() })
  .refine((body) => (body.capacityInBytes ?? body.label) !== undefined, {
    path: ['capacityInBytes'],
    message: 'it is required, unless label is given',
  });

const volumeIn = (call: RouteCall) => volumeById(call.estate, systemIdIn(call), call.param('volume'));

export const volumeRoutes = ({ requests, replies, checkVolumeChange }: Forms): Route[] => [
  read(VOLUMES, (call) => ({
    volumes: onSystem(call.estate.volumes, systemIdIn(call))
      .sort((a, b) => a.id - b.id)
      .map((volume) => replies.volume(call.estate, volume)),
  })),

  read(`${VOLUMES}/{volume}`, (call) => ({ volumes: [replies.volume(call.estate, volumeIn(call))] })),

  post(VOLUMES, STORAGE, requests.volume, (call, body) => {
    const pool = poolById(call.estate, systemIdIn(call), body.poolId);
    const step = createStep(call.estate, body.label ?? '', body.capacityInBytes, () => pool, body.dkcDataSavingType);
    return call.startJob(workOn(pool.systemId, 'Create 1 volume', [step]));
  }),

  post(`${VOLUMES}/{volume}`, STORAGE, update, (call, body) => {
    const volume = volumeIn(call);
    const step = updateStep(call.estate, volume, { size: body.capacityInBytes, label: body.label }, checkVolumeChange);
    return call.startJob(workOn(volume.systemId, `Update volume ${volume.id}`, [step]));
  }),

  remove(`${VOLUMES}/{volume}`, STORAGE, (call) => {
    const volume = volumeIn(call);
    return call.startJob(
      workOn(volume.systemId, `Delete volume ${volume.id}`, [deleteStep(call.estate, volume, checkVolumeChange)]),
    );
  }),
];
