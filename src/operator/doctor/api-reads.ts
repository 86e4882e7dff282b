import { diskApi } from '../../hid/api/disks.ts';
import { fabricApi } from '../../hid/api/fabrics.ts';
import { clusterApi } from '../../hid/api/file-storage/clusters.ts';
import { driveApi } from '../../hid/api/file-storage/drives.ts';
import { evsApi } from '../../hid/api/file-storage/evs.ts';
import { exportApi } from '../../hid/api/file-storage/exports.ts';
import { fileSystemApi } from '../../hid/api/file-storage/file-systems.ts';
import { filePoolApi } from '../../hid/api/file-storage/pools.ts';
import { shareAccessApi } from '../../hid/api/file-storage/share-access.ts';
import { shareApi } from '../../hid/api/file-storage/shares.ts';
import { jobApi } from '../../hid/api/jobs.ts';
import { MONITORED_COMPONENTS, monitoringApi } from '../../hid/api/monitoring.ts';
import { notificationApi } from '../../hid/api/notifications.ts';
import { parityGroupApi } from '../../hid/api/parity-groups.ts';
import { poolTemplateApi } from '../../hid/api/pool-templates.ts';
import { poolApi } from '../../hid/api/pools.ts';
import { portApi } from '../../hid/api/ports.ts';
import { isLocalDomain, securityApi } from '../../hid/api/security.ts';
import { serverApi } from '../../hid/api/servers.ts';
import { clockApi, licenseApi, settingsApi } from '../../hid/api/settings.ts';
import { snmpApi } from '../../hid/api/snmp.ts';
import { systemApi } from '../../hid/api/systems.ts';
import { tierApi } from '../../hid/api/tiers.ts';
import { requiredVolumeUseFields } from '../../hid/api/volume-record.ts';
import { volumeApi } from '../../hid/api/volumes.ts';
import type { HidClient } from '../../hid/client.ts';
import { DAY } from '../../runtime/clock.ts';
import { ApiReadChecker } from './api-survey.ts';
import type { DoctorFinding } from './finding.ts';

const ONCE = [undefined];

/** Calls every read operation, one at a time, taking the ids that each needs from the lists above it. */
export async function checkEveryApiRead(hid: HidClient, now: number): Promise<DoctorFinding[]> {
  const survey = new ApiReadChecker(hid);
  const systems = await survey.list('systems', ONCE, systemApi.list);
  const systemIds = systems.filter(({ accessible }) => accessible).map(({ id }) => id);
  await surveySystems(survey, systemIds);
  await surveyBlock(survey, systemIds);
  const consequence = 'hidbot may take a volume that is in use for one that is not, or refuse to delete any.';
  survey.requireFields('volumes', ['status', ...requiredVolumeUseFields(await hid.capabilities())], consequence);
  await surveySan(survey, systemIds);
  survey.requireFields('server volumes', ['paths'], 'hidbot cannot tell which LUNs and ports are taken.');
  await surveyFile(survey);
  await surveySecurity(survey);
  await surveyMonitoring(survey, systemIds, now);
  return survey.findings;
}

async function surveySystems(survey: ApiReadChecker, systemIds: string[]): Promise<void> {
  await survey.show('system', systemIds, systemApi.get);
  await survey.show('systems summary', ONCE, systemApi.summary);
  await survey.show('system settings', systemIds, settingsApi.get);
  await survey.show('system clock', systemIds, clockApi.get);
  await survey.show('alert notifications', systemIds, notificationApi.get);
  await survey.list('time zones', systemIds, clockApi.zones);
  await survey.list('licenses', systemIds, licenseApi.list);
}

async function surveyBlock(survey: ApiReadChecker, systemIds: string[]): Promise<void> {
  const disks = await survey.list('disks', systemIds, diskApi.list);
  await survey.show('disk', disks, ({ systemId, id }) => diskApi.get(systemId, id));
  const groups = await survey.list('parity groups', systemIds, parityGroupApi.list);
  await survey.show('parity group', groups, ({ systemId, id }) => parityGroupApi.get(systemId, id));
  await survey.list('parity group templates', systemIds, parityGroupApi.options);
  const pools = await survey.list('pools', systemIds, poolApi.list);
  await survey.show('pool', pools, ({ systemId, id }) => poolApi.get(systemId, id));
  await survey.list('pools summary', systemIds, poolApi.summary);
  await survey.show('new pool templates', systemIds, (id) => poolTemplateApi.options(id));
  await survey.show('pool templates', pools, ({ systemId, id }) => poolTemplateApi.options(systemId, id));
  await survey.list('tiers', ONCE, tierApi.list);
  const ports = await survey.list('ports', systemIds, portApi.list);
  await survey.show('port', ports, ({ systemId, id }) => portApi.get(systemId, id));
  const volumes = await survey.list('volumes', systemIds, volumeApi.list);
  await survey.show('volume', volumes, ({ systemId, id }) => volumeApi.get(systemId, id));
}

async function surveySan(survey: ApiReadChecker, systemIds: string[]): Promise<void> {
  const servers = await survey.list('servers', ONCE, serverApi.list);
  await survey.show('server', servers, ({ id }) => serverApi.get(id));
  const pairs = servers.flatMap(({ id }) => systemIds.map((systemId) => ({ id, systemId })));
  await survey.list('server volumes', pairs, ({ id, systemId }) => serverApi.volumes(id, systemId));
  const fabrics = await survey.list('fabrics', ONCE, fabricApi.list);
  await survey.show('fabric', fabrics, ({ name }) => fabricApi.get(name));
}

async function surveyFile(survey: ApiReadChecker): Promise<void> {
  const clusterIds = (await survey.list('clusters', ONCE, clusterApi.list)).map(({ id }) => id);
  await survey.show('cluster', clusterIds, clusterApi.get);
  const drives = await survey.list('drives', clusterIds, driveApi.list);
  await survey.show('drive', drives, ({ clusterId, id }) => driveApi.get(clusterId, id));
  const pools = await survey.list('file pools', clusterIds, filePoolApi.list);
  await survey.show('file pool', pools, ({ clusterId, id }) => filePoolApi.get(clusterId, id));
  const fileSystems = await survey.list('file systems', clusterIds, fileSystemApi.list);
  await survey.show('file system', fileSystems, ({ clusterId, id }) => fileSystemApi.get(clusterId, id));
  const servers = await survey.list('EVS list', clusterIds, evsApi.list);
  await survey.show('EVS', servers, ({ clusterId, id }) => evsApi.get(clusterId, id));
  const shares = await survey.list('shares', servers, ({ clusterId, id }) => shareApi.list(clusterId, id));
  await survey.show('share', shares, ({ clusterId, evsId, id }) => shareApi.get(clusterId, evsId, id));
  await survey.list('share access', shares, ({ clusterId, evsId, id }) => shareAccessApi.list(clusterId, evsId, id));
  const exported = await survey.list('exports', servers, ({ clusterId, id }) => exportApi.list(clusterId, id));
  await survey.show('export', exported, ({ clusterId, evsId, id }) => exportApi.get(clusterId, evsId, id));
}

async function surveySecurity(survey: ApiReadChecker): Promise<void> {
  await survey.show('account', ONCE, securityApi.account);
  const domains = await survey.list('domains', ONCE, securityApi.domains);
  await survey.show('domain', domains, ({ id }) => securityApi.domain(id));
  await survey.list('groups', domains, ({ id }) => securityApi.groups(id));
  const mappings = await survey.list('mappings', domains, ({ id }) => securityApi.mappings(id));
  await survey.show('mapping', mappings, ({ domainId, id }) => securityApi.mapping(domainId, id));
  const users = await survey.list('users', domains.filter(isLocalDomain), ({ id }) => securityApi.users(id));
  await survey.show('user', users, ({ domainId, id }) => securityApi.user(domainId, id));
}

async function surveyMonitoring(survey: ApiReadChecker, systemIds: string[], now: number): Promise<void> {
  await survey.list('SNMP managers', ONCE, snmpApi.list);
  const jobs = await survey.list('jobs', ONCE, jobApi.list);
  await survey.show('job', jobs, ({ id }) => jobApi.get(id));
  await survey.list('child jobs', jobs.slice(0, 1), ({ id }) => jobApi.childrenOf(id));
  await survey.list('recent jobs', ONCE, () => jobApi.startedBetween(now - DAY, now));
  for (const kind of ['capacity', 'hardware'] as const) {
    await survey.show(`${kind} status`, ONCE, () => monitoringApi.healthy(kind));
    await survey.show(`${kind} status of a system`, systemIds, (id) => monitoringApi.healthy(kind, id));
  }
  for (const component of MONITORED_COMPONENTS) {
    await survey.list(`${component} alerts`, ONCE, () => monitoringApi.alerts(component));
    await survey.list(`${component} alerts of a system`, systemIds, (id) => monitoringApi.alerts(component, id));
  }
}
