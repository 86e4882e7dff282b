import { itemsOnSystem, type ReplicationType, type StorageEstate, type Volume } from './estate.ts';
import { addReplicationGroupToEstate } from './protection.ts';

type Mark = (estate: StorageEstate, volume: Volume, groupName?: string) => void;

const FOREIGN_WWPNS = ['C0507609A1B20010', 'C0507609A1B20012'];

const paired =
  (type: ReplicationType, side: 'P-VOL' | 'S-VOL'): Mark =>
  (estate, volume, name = `${volume.label}_${type === 'CLONE' ? 'clone' : 'snap'}`) => {
    const { systemId } = volume;
    const group =
      itemsOnSystem(estate.replicationGroups, systemId).find((each) => each.name === name) ??
      addReplicationGroupToEstate(estate, { systemId, name, type, schedule: null, copies: 1, consistent: false });
    volume.replicationGroupId = group.id;
    volume.pair = { type, side };
  };

const having =
  (fields: Partial<Volume>): Mark =>
  (_, volume) =>
    Object.assign(volume, fields);

const unmanaged: Mark = (estate, volume) => {
  volume.foreignHost = {
    name: 'aix-lpar7',
    lun: itemsOnSystem(estate.volumes, volume.systemId).filter(({ foreignHost }) => foreignHost).length,
    paths: FOREIGN_WWPNS.map((wwpn, index) => ({ portId: `CL${index + 1}-D`, wwpns: [wwpn] })),
    hostMode: 'AIX',
    hostModeOptions: [],
  };
};

const MARKS = {
  unmanaged,
  'snapshot primary': paired('SNAPSHOT', 'P-VOL'),
  'snapshot secondary': paired('SNAPSHOT', 'S-VOL'),
  'clone primary': paired('CLONE', 'P-VOL'),
  'clone secondary': paired('CLONE', 'S-VOL'),
  'active-active primary': having({ activeActive: 'primary' }),
  'active-active secondary': having({ activeActive: 'secondary' }),
  migrating: having({ migrationTaskId: 1 }),
  'command device': having({ commandDevice: true }),
  shredding: having({ shredding: true }),
};

export type VolumeUseOutsideApi = keyof typeof MARKS;

/** Puts a volume to a use that is set up outside the API. A pair joins the named group, or gets one of its own. */
export const putVolumeToUseOutsideApi = (
  estate: StorageEstate,
  volume: Volume,
  use: VolumeUseOutsideApi,
  groupName?: string,
): void => MARKS[use](estate, volume, groupName);
