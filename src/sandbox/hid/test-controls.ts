import type { SimulatorState } from './simulator-state.ts';
import { failHardwarePart, type HardwarePartFailure, repairHardwareParts } from './state/alerts.ts';
import { attachVolume, detachVolume } from './state/attachments.ts';
import { setPoolPercentUsed } from './state/capacity.ts';
import type { HardwareComponent, Pool, Role, Volume } from './state/estate.ts';
import { createMapping } from './state/mappings.ts';
import { putVolumeToUseOutsideApi, type VolumeUseOutsideApi } from './state/volume-uses.ts';
import { attachmentsOfVolume, createVolume, deleteVolume } from './state/volumes.ts';

function only<Item>(matches: Item[], what: string): Item {
  const [match] = matches;
  if (match === undefined || matches.length > 1) throw new Error(`Expected one ${what}, found ${matches.length}.`);
  return match;
}

function requireSameSystem(volume: Volume, pool: Pool): void {
  if (volume.systemId !== pool.systemId) throw new Error(`Pool ${pool.label} is not on the system of ${volume.label}.`);
}

/** Changes made from outside the API: by someone at HID's own console, by hosts writing data, or by parts failing. */
export function createTestControls({ estate, dialect, omittedVolumeFields, settle }: SimulatorState) {
  const volume = (label: string) =>
    only(
      estate.volumes.filter((each) => each.label === label),
      `volume ${label}`,
    );
  const pool = (label: string) =>
    only(
      estate.pools.filter((each) => each.label === label),
      `pool ${label}`,
    );
  const server = (name: string) =>
    only(
      estate.servers.filter((each) => each.name === name),
      `server ${name}`,
    );
  const system = (id: string) =>
    only(
      estate.systems.filter((each) => each.id === id),
      `storage system ${id}`,
    );

  function remove(doomed: Volume): void {
    const attachments = attachmentsOfVolume(estate, doomed);
    estate.attachments = estate.attachments.filter((attachment) => !attachments.includes(attachment));
    doomed.foreignHost = undefined;
    deleteVolume(estate, doomed);
  }

  /** Jobs that are already due land first, and an alert that the change raises is dated now. */
  const settled =
    <Args extends unknown[], Result>(change: (...args: Args) => Result) =>
    (...args: Args): Result => {
      settle();
      const result = change(...args);
      settle();
      return result;
    };

  return {
    /** The first volume with this label. */
    volume: settled((label: string) => estate.volumes.find((each) => each.label === label)),

    addVolume: settled((wanted: { label: string; pool: string; size: number; used?: number }) => {
      const created = createVolume(estate, pool(wanted.pool), wanted.label, wanted.size);
      created.used = wanted.used ?? 0;
      return created;
    }),

    /** Detaches the volume first if need be. */
    removeVolume: settled((label: string) => remove(volume(label))),

    /** Removes the volume, and creates an empty one that is given its id. */
    replaceVolume: settled((label: string, wanted: { label: string; pool: string; size: number }) => {
      const [old, home] = [volume(label), pool(wanted.pool)];
      requireSameSystem(old, home);
      remove(old);
      return Object.assign(createVolume(estate, home, wanted.label, wanted.size), { id: old.id });
    }),

    renameVolume: settled((label: string, newLabel: string) => {
      volume(label).label = newLabel;
    }),

    moveVolume: settled((label: string, poolLabel: string) => {
      const [moved, home] = [volume(label), pool(poolLabel)];
      requireSameSystem(moved, home);
      moved.poolId = home.id;
    }),

    /** A host writes to the volume or, with a negative number, gives space back. */
    changeUsedSpace: settled((label: string, bytes: number) => {
      const written = volume(label);
      written.used = Math.max(0, Math.min(written.size, written.used + bytes));
    }),

    resizeVolume: settled((label: string, size: number) => {
      const resized = volume(label);
      resized.size = size;
      resized.used = Math.min(resized.used, size);
    }),

    attach: settled((label: string, serverName: string) => {
      attachVolume(estate, volume(label), [{ server: server(serverName) }]);
    }),

    detach: settled((label: string, serverName: string) => detachVolume(estate, volume(label), server(serverName))),

    /** Replies show the use as far as the dialect has a field for it. */
    markVolume: settled((label: string, use: VolumeUseOutsideApi) =>
      putVolumeToUseOutsideApi(estate, volume(label), use),
    ),

    /** Leaves a field out of every volume in replies, as a release that lacks it would. */
    omitVolumeField: (name: string) => void omittedVolumeFields.add(name),

    fillPool: settled((label: string, percent: number) => setPoolPercentUsed(estate, pool(label), percent)),

    failPart: (systemId: string, component: HardwareComponent, failure: HardwarePartFailure = {}) =>
      failHardwarePart(estate, system(systemId).id, component, failure, settle()),

    repairParts: (systemId: string, component: HardwareComponent) =>
      repairHardwareParts(estate, system(systemId).id, component),

    setAccessible: settled((systemId: string, accessible: boolean) => {
      system(systemId).accessible = accessible;
    }),

    /** Maps a group of the directory domain, adding the group to the directory if it is new. */
    addMapping: (groupName: string, role: Role) => {
      if (!dialect.formats.roles.includes(role)) throw new Error(`This release has no role ${role}.`);
      const domain = only(
        estate.domains.filter(({ type }) => type === 'ACTIVE_DIRECTORY'),
        'directory domain',
      );
      if (!domain.groups.includes(groupName)) domain.groups.push(groupName);
      return createMapping(estate, domain, groupName, role);
    },

    /** Removes every role that the group has. */
    removeMapping: (groupName: string) => {
      const kept = estate.mappings.filter((mapping) => mapping.groupName !== groupName);
      if (kept.length === estate.mappings.length) throw new Error(`Group ${groupName} has no mapping.`);
      estate.mappings = kept;
    },
  };
}
