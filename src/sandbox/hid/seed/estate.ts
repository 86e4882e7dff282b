import { mapObjectsDeeply } from '../dialects/json.ts';
import { seedFileStorage } from '../file-storage/seed.ts';
import type { StorageEstate } from '../state/estate.ts';
import { seedPools, seedPorts, seedSystems, seedTiers, seedUnmanagedSystems } from './arrays.ts';
import { seedDisks } from './disks.ts';
import { seedJobs } from './history.ts';
import { seedFabrics, seedNetwork, seedSnmpManagers } from './network.ts';
import { seedAccounts, seedDomains, seedMappings } from './security.ts';
import { seedServers, seedVolumes } from './workloads.ts';

/** Two healthy arrays in daily use, with past jobs dated back from time zero. */
function buildEstate(): StorageEstate {
  const systems = seedSystems();
  const unmanagedSystems = seedUnmanagedSystems();
  const domains = seedDomains();
  const mappings = seedMappings();
  const estate: StorageEstate = {
    systems,
    unmanagedSystems,
    tiers: seedTiers(),
    ...seedDisks(),
    pools: seedPools(),
    ports: [...systems, ...unmanagedSystems].flatMap(seedPorts),
    volumes: [],
    servers: [],
    attachments: [],
    replicationGroups: [],
    failedParts: [],
    file: seedFileStorage(),
    fabrics: seedFabrics(),
    snmpManagers: seedSnmpManagers(),
    network: seedNetwork(),
    domains,
    mappings,
    accounts: seedAccounts(),
    jobs: [],
    lastIds: { server: 0, domain: domains.length, mapping: mappings.length, replicationGroup: 0 },
  };
  seedServers(estate);
  seedVolumes(estate);
  estate.jobs = seedJobs(estate, 0);
  return estate;
}

/** Putting every volume through the API's rules takes many times as long as a copy does. */
let original: StorageEstate | undefined;

/** A new copy of the estate. Only the dates of past jobs depend on `now`. */
export function seedEstate(now: number): StorageEstate {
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
