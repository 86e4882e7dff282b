import { invalidFieldError } from '../api/errors.ts';
import { type ApiReply, postRoute, type Route, type RouteHandlerContext, STORAGE_ROLE_ONLY } from '../api/route.ts';
import { type JobStep, jobOnSystem } from '../jobs/runner.ts';
import {
  attachVolumeStep,
  createVolumeStep,
  detachVolumeStep,
  existingTargetVolume,
  protectVolumesStep,
  type TargetVolume,
} from '../jobs/volume-steps.ts';
import type { HostToAttach } from '../state/attachments.ts';
import { itemsOnSystem, type StorageEstate } from '../state/estate.ts';
import { createReplicationGroup } from '../state/protection.ts';
import { requireLeastUsedPool } from '../state/volumes.ts';
import {
  requireItemWithId,
  requirePoolById,
  requirePortById,
  requireReachableSystemId,
  requireServerById,
  requireSystemById,
  requireVolumeById,
} from './lookup.ts';
import type { HostInAttachRequest, ReleaseFormats, ReplicationGroupRequest } from './release-formats.ts';
import {
  type AttachHostSettings,
  attachBodySchemaFor,
  type CreateVolumesBody,
  createAndAttachBodySchemaFor,
  createAttachProtectBodySchemaFor,
  createVolumesBodySchemaFor,
  detachBodySchema,
} from './volume-manager-bodies.ts';

const counted = ({ length }: unknown[]): string => (length === 1 ? '1 volume' : `${length} volumes`);

function creations(
  estate: StorageEstate,
  formats: ReleaseFormats,
  { storageSystemId, volumes }: CreateVolumesBody,
): (JobStep & TargetVolume)[] {
  const systemId = requireReachableSystemId(estate, storageSystemId);
  const poolTypes = ['HDP', 'HDT', ...estate.tiers.map(({ name }) => name)];
  return volumes.flatMap(({ labels, capacity, poolId, poolType, dkcDataSavingType }, index) => {
    if (poolType !== undefined && !poolTypes.includes(poolType)) {
      throw invalidFieldError(`volumes.${index}.poolType`, `it must be one of ${poolTypes.join(', ')}`);
    }
    const named = poolId === undefined ? undefined : requirePoolById(estate, systemId, poolId);
    const ownType = named && formats.poolTypeOf?.(estate, named);
    if (ownType !== undefined && ownType !== poolType) {
      throw invalidFieldError(`volumes.${index}.poolType`, `for pool ${poolId} it must be ${ownType}`);
    }
    for (const label of labels.filter(Boolean)) {
      formats.checkLabel?.(requireSystemById(estate, systemId), label, `volumes.${index}.label`);
    }
    const choosePool = () => named ?? requireLeastUsedPool(estate, systemId, poolType);
    return labels.map((label) => createVolumeStep(estate, label, capacity, choosePool, dkcDataSavingType));
  });
}

function hostIn(estate: StorageEstate, systemId: string, wanted: HostInAttachRequest, field: string): HostToAttach {
  const { serverWwns, iscsiInitiatorNames, portIds } = wanted;
  const server = requireServerById(estate, wanted.serverId);
  const iscsi = server.protocol === 'ISCSI';
  const protocol = `server ${server.name} uses ${iscsi ? 'iSCSI' : 'Fibre Channel'}`;
  if (iscsi && serverWwns) throw invalidFieldError(`${field}.serverWwns`, protocol);
  if (iscsi !== (iscsiInitiatorNames !== undefined)) throw invalidFieldError(`${field}.iscsiInitiatorNames`, protocol);
  const unfit = portIds?.find((id) => requirePortById(estate, systemId, id).protocol !== server.protocol);
  if (unfit) throw invalidFieldError(`${field}.portIds`, `${protocol}, and port ${unfit} does not`);
  return { server, wwpns: serverWwns, iscsiNames: iscsiInitiatorNames, portIds };
}

function attachments(
  estate: StorageEstate,
  settings: AttachHostSettings,
  targets: (TargetVolume & { lun?: number })[],
): JobStep[] {
  const hosts = settings.ports.map((host, index) => hostIn(estate, settings.storageSystemId, host, `ports.${index}`));
  return targets.map((target) =>
    attachVolumeStep(estate, target, hosts, {
      lun: target.lun,
      unifyLuns: settings.enableLunUnification,
      hostMode: settings.intendedImageType,
      hostModeOptions: settings.hostModeOptions,
      zoned: settings.enableZoning,
    }),
  );
}

function protection(
  estate: StorageEstate,
  formats: ReleaseFormats,
  systemId: string,
  body: ReplicationGroupRequest,
  targets: TargetVolume[],
): JobStep {
  if (!('replicationType' in body)) {
    const group = requireItemWithId(
      itemsOnSystem(estate.replicationGroups, systemId),
      body.replicationGroupId,
      'Replication group',
    );
    formats.checkGroupToJoin?.(group);
    return protectVolumesStep(estate, targets, group.name, () => group);
  }
  return protectVolumesStep(estate, targets, body.replicationGroupName, () =>
    createReplicationGroup(estate, {
      systemId,
      name: body.replicationGroupName,
      type: body.replicationType,
      schedule: body.schedule,
      copies: body.numberOfBackups,
      consistent: body.consistencyGroupNeeded,
    }),
  );
}

function provision(
  { estate, startJob }: RouteHandlerContext,
  formats: ReleaseFormats,
  body: CreateVolumesBody & AttachHostSettings,
  group?: ReplicationGroupRequest,
): ApiReply {
  const created = creations(estate, formats, body);
  const steps = [...created, ...attachments(estate, body, created)];
  if (group) steps.push(protection(estate, formats, body.storageSystemId, group, created));
  const verbs = group ? 'Create, attach and protect' : 'Create and attach';
  return startJob(jobOnSystem(body.storageSystemId, `${verbs} ${counted(created)}`, steps));
}

export const createAndAttachRoute = (formats: ReleaseFormats): Route =>
  postRoute(
    '/v1/volume-manager/create-attach',
    STORAGE_ROLE_ONLY,
    createAndAttachBodySchemaFor(formats.requests),
    (call, body) => provision(call, formats, body),
  );

export const volumeManagerRoutes = (formats: ReleaseFormats): Route[] => [
  postRoute(
    '/v1/volume-manager/create',
    STORAGE_ROLE_ONLY,
    createVolumesBodySchemaFor(formats.requests),
    ({ estate, startJob }, body) => {
      const steps = creations(estate, formats, body);
      return startJob(jobOnSystem(body.storageSystemId, `Create ${counted(steps)}`, steps));
    },
  ),

  postRoute(
    '/v1/volume-manager/attach',
    STORAGE_ROLE_ONLY,
    attachBodySchemaFor(formats.requests),
    ({ estate, startJob }, body) => {
      const systemId = requireReachableSystemId(estate, body.storageSystemId);
      const targets = body.volumes.map(({ volumeId, lun }) => ({
        ...existingTargetVolume(requireVolumeById(estate, systemId, volumeId)),
        lun,
      }));
      return startJob(jobOnSystem(systemId, `Attach ${counted(targets)}`, attachments(estate, body, targets)));
    },
  ),

  postRoute(
    '/v1/volume-manager/create-attach-protect',
    STORAGE_ROLE_ONLY,
    createAttachProtectBodySchemaFor(formats.requests),
    (call, body) => provision(call, formats, body, body.replicationGroup),
  ),

  postRoute('/v1/volume-manager/detach', STORAGE_ROLE_ONLY, detachBodySchema, ({ estate, startJob }, body) => {
    const volume = requireVolumeById(estate, requireReachableSystemId(estate, body.storageSystemId), body.volumeId);
    const step = detachVolumeStep(estate, volume, requireServerById(estate, body.serverId));
    return startJob(jobOnSystem(volume.systemId, `Detach volume ${volume.id}`, [step]));
  }),
];
