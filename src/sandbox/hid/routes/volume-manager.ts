import { invalid } from '../api/errors.ts';
import { postRoute, type Reply, type Route, type RouteCall, STORAGE_ROLE_ONLY } from '../api/route.ts';
import { type JobStep, jobOnSystem } from '../jobs/runner.ts';
import {
  attachStep,
  createStep,
  detachStep,
  existingTargetVolume,
  protectStep,
  type TargetVolume,
} from '../jobs/volume-steps.ts';
import type { HostToAttach } from '../state/attachments.ts';
import { type Estate, itemsOnSystem } from '../state/estate.ts';
import { createReplicationGroup } from '../state/protection.ts';
import { isOfType, leastUsedPool } from '../state/volumes.ts';
import { byId, poolById, portById, reachableSystemId, serverById, volumeById } from './lookup.ts';
import type { GroupRequest, HostRequest, ReleaseFormats } from './release-formats.ts';
import {
  attachBodySchema,
  type CreateBody,
  createAttachBodySchema,
  createAttachProtectBodySchema,
  createBodySchema,
  detachBodySchema,
  type HostSettings,
} from './volume-manager-bodies.ts';

const counted = ({ length }: unknown[]): string => (length === 1 ? '1 volume' : `${length} volumes`);

function creations(
  estate: Estate,
  formats: ReleaseFormats,
  { storageSystemId, volumes }: CreateBody,
): (JobStep & TargetVolume)[] {
  const systemId = reachableSystemId(estate, storageSystemId);
  const poolTypes = ['HDP', 'HDT', ...estate.tiers.map(({ name }) => name)];
  return volumes.flatMap(({ labels, capacity, poolId, poolType, dkcDataSavingType }, index) => {
    if (poolType !== undefined && !poolTypes.includes(poolType)) {
      throw invalid(`volumes.${index}.poolType`, `it must be one of ${poolTypes.join(', ')}`);
    }
    const named = poolId === undefined ? undefined : poolById(estate, systemId, poolId);
    if (formats.checksPoolType && named && poolType !== undefined && !isOfType(estate, named, poolType)) {
      throw invalid(`volumes.${index}.poolType`, `pool ${named.id} is not of type ${poolType}`);
    }
    const choosePool = () => named ?? leastUsedPool(estate, systemId, poolType);
    return labels.map((label) => createStep(estate, label, capacity, choosePool, dkcDataSavingType));
  });
}

function hostIn(estate: Estate, systemId: string, wanted: HostRequest, field: string): HostToAttach {
  const { serverWwns, iscsiInitiatorNames, portIds } = wanted;
  const server = serverById(estate, wanted.serverId);
  const iscsi = server.protocol === 'ISCSI';
  const protocol = `server ${server.name} uses ${iscsi ? 'iSCSI' : 'Fibre Channel'}`;
  if (iscsi && serverWwns) throw invalid(`${field}.serverWwns`, protocol);
  if (iscsi !== (iscsiInitiatorNames !== undefined)) throw invalid(`${field}.iscsiInitiatorNames`, protocol);
  const unfit = portIds?.find((id) => portById(estate, systemId, id).protocol !== server.protocol);
  if (unfit) throw invalid(`${field}.portIds`, `${protocol}, and port ${unfit} does not`);
  return { server, wwpns: serverWwns, iscsiNames: iscsiInitiatorNames, portIds };
}

function attachments(estate: Estate, settings: HostSettings, targets: (TargetVolume & { lun?: number })[]): JobStep[] {
  const hosts = settings.ports.map((host, index) => hostIn(estate, settings.storageSystemId, host, `ports.${index}`));
  return targets.map((target) =>
    attachStep(estate, target, hosts, {
      lun: target.lun,
      unifyLuns: settings.enableLunUnification,
      hostMode: settings.intendedImageType,
      hostModeOptions: settings.hostModeOptions,
      zoned: settings.enableZoning,
    }),
  );
}

function protection(estate: Estate, systemId: string, body: GroupRequest, targets: TargetVolume[]): JobStep {
  if (!('replicationType' in body)) {
    const group = byId(itemsOnSystem(estate.replicationGroups, systemId), body.replicationGroupId, 'Replication group');
    return protectStep(estate, targets, group.name, () => group);
  }
  return protectStep(estate, targets, body.replicationGroupName, () =>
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
  { estate, startJob }: RouteCall,
  formats: ReleaseFormats,
  body: CreateBody & HostSettings,
  group?: GroupRequest,
): Reply {
  const created = creations(estate, formats, body);
  const steps = [...created, ...attachments(estate, body, created)];
  if (group) steps.push(protection(estate, body.storageSystemId, group, created));
  const verbs = group ? 'Create, attach and protect' : 'Create and attach';
  return startJob(jobOnSystem(body.storageSystemId, `${verbs} ${counted(created)}`, steps));
}

export const createAttachRoute = (formats: ReleaseFormats): Route =>
  postRoute(
    '/v1/volume-manager/create-attach',
    STORAGE_ROLE_ONLY,
    createAttachBodySchema(formats.requests),
    (call, body) => provision(call, formats, body),
  );

export const volumeManagerRoutes = (formats: ReleaseFormats): Route[] => [
  postRoute(
    '/v1/volume-manager/create',
    STORAGE_ROLE_ONLY,
    createBodySchema(formats.requests),
    ({ estate, startJob }, body) => {
      const steps = creations(estate, formats, body);
      return startJob(jobOnSystem(body.storageSystemId, `Create ${counted(steps)}`, steps));
    },
  ),

  postRoute(
    '/v1/volume-manager/attach',
    STORAGE_ROLE_ONLY,
    attachBodySchema(formats.requests),
    ({ estate, startJob }, body) => {
      const systemId = reachableSystemId(estate, body.storageSystemId);
      const targets = body.volumes.map(({ volumeId, lun }) => ({
        ...existingTargetVolume(volumeById(estate, systemId, volumeId)),
        lun,
      }));
      return startJob(jobOnSystem(systemId, `Attach ${counted(targets)}`, attachments(estate, body, targets)));
    },
  ),

  postRoute(
    '/v1/volume-manager/create-attach-protect',
    STORAGE_ROLE_ONLY,
    createAttachProtectBodySchema(formats.requests),
    (call, body) => provision(call, formats, body, body.replicationGroup),
  ),

  postRoute('/v1/volume-manager/detach', STORAGE_ROLE_ONLY, detachBodySchema, ({ estate, startJob }, body) => {
    const volume = volumeById(estate, reachableSystemId(estate, body.storageSystemId), body.volumeId);
    const step = detachStep(estate, volume, serverById(estate, body.serverId));
    return startJob(jobOnSystem(volume.systemId, `Detach volume ${volume.id}`, [step]));
  }),
];
