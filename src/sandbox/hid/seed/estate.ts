import type { Estate } from '../state/estate.ts';
import { seedPools, seedPorts, seedSystems, seedTiers } from './arrays.ts';
import { seedJobs } from './history.ts';
import { seedAccounts, seedDomains, seedMappings } from './security.ts';
import { seedServers, seedVolumes } from './workloads.ts';

/** Two healthy arrays in daily use. Only the dates of past jobs depend on `now`. */
export function seedEstate(now: number): Estate {
  const systems = seedSystems();
  const mappings = seedMappings();
  const estate: Estate = {
    systems,
    tiers: seedTiers(),
    pools: seedPools(),
    ports: systems.flatMap(seedPorts),
    volumes: [],
    servers: [],
    attachments: [],
    replicationGroups: [],
    failedParts: [],
    domains: seedDomains(),
    mappings,
    accounts: seedAccounts(),
    jobs: [],
    lastIds: { server: 0, mapping: mappings.length, replicationGroup: 0 },
  };
  seedServers(estate);
  seedVolumes(estate);
  estate.jobs = seedJobs(estate, now);
  return estate;
}
