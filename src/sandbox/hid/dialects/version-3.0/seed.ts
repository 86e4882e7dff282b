import { PRODUCTION_SYSTEM_ID, samplePool } from '../../seed/arrays.ts';
import { addDisksAndParityGroups } from '../../seed/disks.ts';
import { attachVolume } from '../../state/attachments.ts';
import { GiB, type Port, type StorageEstate, TiB } from '../../state/estate.ts';
import { createServer } from '../../state/servers.ts';
import { putVolumeToUseOutsideApi, type VolumeUseOutsideApi } from '../../state/volume-uses.ts';
import { addVolumeToEstate } from '../../state/volumes.ts';

const VOLUMES: { label: string; pool?: string; use?: VolumeUseOutsideApi; group?: string }[] = [
  { label: 'legacy_aix', use: 'unmanaged' },
  { label: 'crm_data', use: 'snapshot primary', group: 'crm_snap' },
  { label: 'crm_data_snap', pool: 'snap-1', use: 'snapshot secondary', group: 'crm_snap' },
  { label: 'hr_data', use: 'clone primary', group: 'hr_clone' },
  { label: 'hr_data_clone', use: 'clone secondary', group: 'hr_clone' },
  { label: 'gad_quorum_db', use: 'active-active secondary' },
  { label: 'moving_vol', use: 'migrating' },
  { label: 'cmd_dev', use: 'command device' },
  { label: 'shred_me', use: 'shredding' },
  { label: 'HSA-reserved-0001', pool: 'HSA-reserved-pool' },
];

/** They have kinds of disk to themselves, so the parity group template offers what it does in other dialects. */
function addPools(estate: StorageEstate): void {
  addDisksAndParityGroups(estate, PRODUCTION_SYSTEM_ID, [
    // Larger than the other Gold pool, so it is the one that a choice by free space lands on.
    { spec: { type: 'SAS', speed: 15_000, size: 2 * TiB }, groups: { '5-1': '14D+2P' }, spares: 1 },
    { spec: { type: 'SAS', speed: 7200, size: 4 * TiB }, groups: { '6-1': '3D+1P' }, spares: 1 },
  ]);
  estate.pools.push(samplePool(PRODUCTION_SYSTEM_ID, 4, 'HSA-reserved-pool', 'HDP', ['5-1'], null), {
    ...samplePool(PRODUCTION_SYSTEM_ID, 5, 'ddm-1', 'HDP', ['6-1'], null),
    ddmEnabled: true,
  });
}

function addVolume(estate: StorageEstate, label: string, poolLabel = 'silver-1') {
  const home = estate.pools.find((each) => each.label === poolLabel);
  if (!home) throw new Error(`The seed has no pool ${poolLabel}.`);
  return Object.assign(addVolumeToEstate(estate, home, label, 100 * GiB), { used: 10 * GiB });
}

const iscsiPort = (controller: Port['controller'], letter: string): Port => ({
  systemId: PRODUCTION_SYSTEM_ID,
  id: `CL${controller}-${letter}`,
  controller,
  protocol: 'ISCSI',
  speed: '10G',
  wwn: null,
  topology: null,
  loopId: null,
  securitySwitchEnabled: true,
});

const addIscsiServer = (estate: StorageEstate, name: string, address: string) =>
  createServer(estate, {
    name,
    address,
    osType: 'LINUX',
    protocol: 'ISCSI',
    wwpns: [],
    iscsiNames: [`iqn.1994-05.com.redhat:${name}`],
    description: 'Kubernetes node',
  });

/** What only the releases from 2018 on can hold. It comes after the common seed, whose ids stay as they are. */
export function seedExtrasOf2018(estate: StorageEstate): void {
  addPools(estate);
  for (const wanted of VOLUMES) {
    const volume = addVolume(estate, wanted.label, wanted.pool);
    if (wanted.use) putVolumeToUseOutsideApi(estate, volume, wanted.use, wanted.group);
  }
  estate.ports.push(iscsiPort(1, 'E'), iscsiPort(1, 'F'), iscsiPort(2, 'E'), iscsiPort(2, 'F'));
  const server = addIscsiServer(estate, 'k8s-1', '203.0.113.41');
  addIscsiServer(estate, 'k8s-2', '');
  attachVolume(estate, addVolume(estate, 'k8s_pv1'), [{ server }]);
}
