import {
  type AttachOptions,
  attachVolume,
  detachVolume,
  type HostToAttach,
  serversOfHosts,
} from '../state/attachments.ts';
import {
  type DataSavingType,
  OperationRefused,
  type Pool,
  type ReplicationGroup,
  type Server,
  type StorageEstate,
  type Volume,
} from '../state/estate.ts';
import {
  createVolume,
  deleteVolume,
  describeVolume,
  expandVolume,
  requireVolumeStillExists,
} from '../state/volumes.ts';
import type { JobStep, StepReport } from './runner.ts';

/** The volume a step acts on, which an earlier step of the same job may have yet to create. */
export type TargetVolume = { name: string; find: () => Volume | undefined };

export const existingTargetVolume = (volume: Volume): TargetVolume => ({
  name: describeVolume(volume),
  find: () => volume,
});

const note = (
  code: string,
  message: string,
  volume: Volume,
  parameters: StepReport['parameters'] = {},
): StepReport => ({
  code,
  message,
  parameters: { volumeId: String(volume.id), storageSystemId: volume.systemId, ...parameters },
});

/** Throws an OperationRefused if the volume, as it is when its step runs, may not be changed. */
export type VolumePrecondition = (estate: StorageEstate, volume: Volume) => void;

export function createVolumeStep(
  estate: StorageEstate,
  label: string,
  size: number,
  choosePool: () => Pool,
  dataSaving?: DataSavingType,
): JobStep & TargetVolume {
  let created: Volume | undefined;
  const name = label || `of ${size} bytes`;
  return {
    name,
    find: () => created,
    title: `Create volume ${name}`,
    run: () => {
      const pool = choosePool();
      created = createVolume(estate, pool, label, size);
      if (dataSaving) created.dataSaving = dataSaving;
      const message = `Created volume ${describeVolume(created)} in pool ${pool.label}.`;
      return [note('CreateVolumePostStepMessage', message, created, { poolId: String(pool.id) })];
    },
  };
}

export const updateVolumeStep = (
  estate: StorageEstate,
  wanted: Volume,
  change: { size?: number; label?: string },
  check?: VolumePrecondition,
): JobStep => ({
  title: `${change.size === undefined ? 'Rename' : 'Expand'} volume ${describeVolume(wanted)}`,
  run: () => {
    const volume = requireVolumeStillExists(estate, wanted);
    check?.(estate, volume);
    if (change.size !== undefined) expandVolume(estate, volume, change.size);
    volume.label = change.label ?? volume.label;
    return [note('UpdateVolumePostStepMessage', `Updated volume ${describeVolume(volume)}.`, volume)];
  },
});

export const deleteVolumeStep = (estate: StorageEstate, wanted: Volume, check?: VolumePrecondition): JobStep => ({
  title: `Delete volume ${describeVolume(wanted)}`,
  run: () => {
    const volume = requireVolumeStillExists(estate, wanted);
    check?.(estate, volume);
    deleteVolume(estate, volume);
    return [note('DeleteVolumePostStepMessage', `Deleted volume ${describeVolume(volume)}.`, volume)];
  },
});

export function attachVolumeStep(
  estate: StorageEstate,
  target: TargetVolume,
  hosts: HostToAttach[],
  options: AttachOptions,
): JobStep {
  const names = new Map(serversOfHosts(hosts).map(({ id, name }) => [id, name]));
  return {
    title: `Attach volume ${target.name} to ${[...names.values()].join(', ')}`,
    run: () => {
      const wanted = target.find();
      if (!wanted) throw new OperationRefused(`Volume ${target.name} was not created, so it cannot be attached.`);
      const volume = requireVolumeStillExists(estate, wanted);
      return attachVolume(estate, volume, hosts, options).map(({ serverId, lun, paths }) => {
        const ports = paths.map(({ portId }) => portId).join(', ');
        const message = `Attached volume ${describeVolume(volume)} to ${names.get(serverId)} as LUN ${lun} on ${ports}.`;
        return note('AttachVolumePostStepMessage', message, volume, { serverId: String(serverId), lun: String(lun) });
      });
    },
  };
}

export const detachVolumeStep = (estate: StorageEstate, wanted: Volume, server: Server): JobStep => ({
  title: `Detach volume ${describeVolume(wanted)} from ${server.name}`,
  run: () => {
    const volume = requireVolumeStillExists(estate, wanted);
    detachVolume(estate, volume, server);
    const message = `Detached volume ${describeVolume(volume)} from ${server.name}.`;
    return [note('DetachVolumePostStepMessage', message, volume, { serverId: String(server.id) })];
  },
});

export const protectVolumesStep = (
  estate: StorageEstate,
  targets: TargetVolume[],
  name: string,
  chooseGroup: () => ReplicationGroup,
): JobStep => ({
  title: `Protect volumes in replication group ${name}`,
  run: () => {
    const volumes = targets
      .flatMap((target) => target.find() ?? [])
      .map((volume) => requireVolumeStillExists(estate, volume));
    if (volumes.length === 0) throw new OperationRefused('No volume was created, so there is nothing to protect.');
    const group = chooseGroup();
    return volumes.map((volume) => {
      volume.replicationGroupId = group.id;
      const message = `Added volume ${describeVolume(volume)} to replication group ${group.name}.`;
      return note('ProtectVolumePostStepMessage', message, volume, { replicationGroupId: String(group.id) });
    });
  },
});
