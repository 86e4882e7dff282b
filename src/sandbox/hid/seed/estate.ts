import { seedFile } from '../file/state.ts';
import type { Estate } from '../state/estate.ts';
import { seedPools, seedPorts, seedSystems, seedTiers, seedUnmanagedSystems } from './arrays.ts';
import { seedDisks } from './disks.ts';
import { seedJobs } from './history.ts';
import { seedFabrics, seedNetwork, seedSnmpManagers } from './network.ts';
import { seedAccounts, seedDomains, seedMappings } from './security.ts';
import { seedServers, seedVolumes } from './workloads.ts';

/** Two healthy arrays in daily use. Only the dates of past jobs depend on `now`. */
export function seedEstate(now: number): Estate {
  const systems = seedSystems();
  const unmanagedSystems = seedUnmanagedSystems();
  const domains = seedDomains();
  const mappings = seedMappings();
  const estate: Estate = {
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
    file: seedFile(),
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
  estate.jobs = seedJobs(estate, now);
  return estate;
}
