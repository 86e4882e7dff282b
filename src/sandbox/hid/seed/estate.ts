import { mapObjectsDeeply } from '../dialects/json.ts';
import { sampleFileStorage } from '../file-storage/seed.ts';
import type { StorageEstate } from '../state/estate.ts';
import { samplePools, samplePorts, sampleSystems, sampleTiers, sampleUnmanagedSystems } from './arrays.ts';
import { sampleDisks } from './disks.ts';
import { sampleJobs } from './history.ts';
import { sampleFabrics, sampleNetwork, sampleSnmpManagers } from './network.ts';
import { sampleAccounts, sampleDomains, sampleMappings } from './security.ts';
import { seedServers, seedVolumes } from './workloads.ts';

/** Two healthy arrays in daily use, with past jobs dated back from time zero. */
function buildEstate(): StorageEstate {
  const systems = sampleSystems();
  const unmanagedSystems = sampleUnmanagedSystems();
  const domains = sampleDomains();
  const mappings = sampleMappings();
  const estate: StorageEstate = {
    systems,
    unmanagedSystems,
    tiers: sampleTiers(),
    ...sampleDisks(),
    pools: samplePools(),
    ports: [...systems, ...unmanagedSystems].flatMap(samplePorts),
    volumes: [],
    servers: [],
    attachments: [],
    replicationGroups: [],
    failedParts: [],
    file: sampleFileStorage(),
    fabrics: sampleFabrics(),
    snmpManagers: sampleSnmpManagers(),
    network: sampleNetwork(),
    domains,
    mappings,
    accounts: sampleAccounts(),
    jobs: [],
    lastIds: { server: 0, domain: domains.length, mapping: mappings.length, replicationGroup: 0 },
  };
  seedServers(estate);
  seedVolumes(estate);
  estate.jobs = sampleJobs(estate, 0);
  return estate;
}

/** Putting every volume through the API's rules takes many times as long as a copy does. */
let original: StorageEstate | undefined;

/** A new copy of the estate. Only the dates of past jobs depend on `now`. */
export function sampleEstate(now: number): StorageEstate {
  original ??= buildEstate();
  // Unlike `structuredClone`, this shares the strings, which keeps the comparison of ids in every request quick.
  const estate = mapObjectsDeeply(original, (copy) => copy) as StorageEstate;
  for (const job of estate.jobs) {
    if (job.startedAt !== null) job.startedAt += now;
    if (job.endedAt !== null) job.endedAt += now;
    for (const report of job.reports) report.at += now;
  }
  return estate;
}
