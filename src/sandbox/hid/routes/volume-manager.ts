import { invalid } from '../api/errors.ts';
import { post, type Reply, type Route, type RouteCall, STORAGE } from '../api/route.ts';
import { type Step, workOn } from '../jobs/runner.ts';
import { attachStep, createStep, detachStep, existing, protectStep, type Target } from '../jobs/volume-steps.ts';
import type { Host } from '../state/attachments.ts';
import { type Estate, onSystem } from '../state/estate.ts';
import { createReplicationGroup } from '../state/protection.ts';
import { isOfType, leastUsedPool } from '../state/volumes.ts';
import type { Forms, GroupRequest, HostRequest } from './forms.ts';
import { byId, poolById, portById, reachableSystemId, serverById, volumeById } from './lookup.ts';
import {
  attachBody,
  type CreateBody,
  createAttachBody,
  createAttachProtectBody,
  createBody,
  detachBody,
  type HostSettings,
} from './volume-manager-bodies.ts';

const counted = ({ length }: unknown[]): string => (length === 1 ? '1 volume' : `${length} volumes`);

function creations(estate: Estate, forms: Forms, { storageSystemId, volumes }: CreateBody): (Step & Target)[] {
  const systemId = reachableSystemId(estate, storageSystemId);
  const poolTypes = ['HDP', 'HDT', ...estate.tiers.map(({ name }) => name)];
  return volumes.flatMap(({ labels, capacity, poolId, poolType, dkcDataSavingType }, index) => {
    if (poolType !== undefined && !poolTypes.includes(poolType)) {
      throw invalid(`volumes.${index}.poolType`, `it must be one of ${poolTypes.join(', ')}`);
    }
    const named = poolId === undefined ? undefined : poolById(estate, systemId, poolId);
    if (forms.checksPoolType && named && poolType !== undefined && !isOfType(estate, named, poolType)) {
      throw invalid(`volumes.${index}.poolType`, `pool ${named.id} is not of type ${poolType}`);
    }
    const choosePool = () => named ?? leastUsedPool(estate, systemId, poolType);
    return labels.map((label) => createStep(estate, label, capacity, choosePool, dkcDataSavingType));
  });
}

function hostIn(estate: Estate, systemId: string, wanted: HostRequest, field: string): Host {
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

function attachments(estate: Estate, settings: HostSettings, targets: (Target & { lun?: number })[]): Step[] {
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

function protection(estate: Estate, systemId: string, body: GroupRequest, targets: Target[]): Step {
  if (!('replicationType' in body)) {
    const group = byId(onSystem(estate.replicationGroups, systemId), body.replicationGroupId, 'Replication group');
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
  forms: Forms,
  body: CreateBody & HostSettings,
  group?: GroupRequest,
): Reply {
  const created = creations(estate, forms, body);
  const steps = [...created, ...attachments(estate, body, created)];
  if (group) steps.push(protection(estate, body.storageSystemId, group, created));
  const verbs = group ? 'Create, attach and protect' : 'Create and attach';
  return startJob(workOn(body.storageSystemId, `${verbs} ${counted(created)}`, steps));
}

export const createAttachRoute = (forms: Forms): Route =>
  post('/v1/volume-manager/create-attach', STORAGE, createAttachBody(forms.requests), (call, body) =>
    provision(call, forms, body),
  );

export const volumeManagerRoutes = (forms: Forms): Route[] => [
  post('/v1/volume-manager/create', STORAGE, createBody(forms.requests), ({ estate, startJob }, body) => {
    const steps = creations(estate, forms, body);
    return startJob(workOn(body.storageSystemId, `Create ${counted(steps)}`, steps));
  }),

  post('/v1/volume-manager/attach', STORAGE, attachBody(forms.requests), ({ estate, startJob }, body) => {
    const systemId = reachableSystemId(estate, body.storageSystemId);
    const targets = body.volumes.map(({ volumeId, lun }) => ({
      ...existing(volumeById(estate, systemId, volumeId)),
      lun,
    }));
    return startJob(workOn(systemId, `Attach ${counted(targets)}`, attachments(estate, body, targets)));
  }),

  post('/v1/volume-manager/create-attach-protect', STORAGE, createAttachProtectBody(forms.requests), (call, body) =>
    provision(call, forms, body, body.replicationGroup),
  ),

  post('/v1/volume-manager/detach', STORAGE, detachBody, ({ estate, startJob }, body) => {
    const volume = volumeById(estate, reachableSystemId(estate, body.storageSystemId), body.volumeId);
    const step = detachStep(estate, volume, serverById(estate, body.serverId));
    return startJob(workOn(volume.systemId, `Detach volume ${volume.id}`, [step]));
  }),
];
