import { z } from 'zod';
import { poolApi } from '../api/pools.ts';
import { serverApi } from '../api/servers.ts';
import { parseSchedule, SCHEDULE_EXAMPLES } from '../api/snapshot-schedule-parsing.ts';
import { HidNeverSent } from '../errors.ts';
import type { HttpCall } from '../transport.ts';
import type { CallTranslation, ReadFromServer } from './dialect.ts';
import { refuseAsNotOffered } from './successor-paths.ts';

type Fields = Record<string, unknown>;

const fields = z.record(z.string(), z.unknown());
const fieldsOf = (value: unknown): Fields => fields.parse(value);
const rowsOf = (value: unknown): Fields[] => z.array(fields).parse(value);

const withBody =
  (change: (body: Fields, call: HttpCall, read: ReadFromServer) => Fields | Promise<Fields>): CallTranslation['to'] =>
  async (call, read) => ({ ...call, body: await change(fieldsOf(call.body), call, read) });

export const renameBodyField = (from: string, to: string): CallTranslation['to'] =>
  withBody(({ [from]: value, ...rest }) => ({ [to]: value, ...rest }));

/** What the guide calls RAID 0 is the arrays' mirrored stripe. */
const withRaidLevel = (body: Fields): Fields => (body.raidLevel === 'RAID0' ? { ...body, raidLevel: 'RAID1+0' } : body);

/** HID needs a pool's type or tier only to choose a pool. A successor wants it even when the pool is named. */
const withPoolTypes = withBody(async (body, _call, read) => {
  const volumes = rowsOf(body.volumes);
  if (volumes.every(({ poolType }) => poolType)) return body;
  const { rows: pools } = await read(poolApi.list(String(body.storageSystemId)));
  const typeOf = (poolId: unknown): string => {
    const type = pools.find(({ id }) => id === poolId)?.type;
    if (!type) throw new HidNeverSent(`HID does not give the type of pool ${poolId}.`, true);
    return type;
  };
  return { ...body, volumes: volumes.map((each) => ({ ...each, poolType: each.poolType ?? typeOf(each.poolId) })) };
});

const withOnlyChangedFields = withBody(async (body, { path }, read) => {
  const { name, address, os, description } = await read(serverApi.get(decodeURIComponent(path.replace(/.*\//, ''))));
  const current: Fields = { serverName: name, ipAddress: address, osType: os, description };
  return Object.fromEntries(Object.entries(body).filter(([field, value]) => value !== current[field]));
});

function asWwpnUpdate(call: HttpCall): HttpCall {
  const { wwpns } = z.object({ wwpns: z.array(z.string()) }).parse(call.body);
  const updates = wwpns.map((wwpn) =>
    call.path.endsWith('/add-wwpn') ? { currentValue: null, newValue: wwpn } : { currentValue: wwpn, newValue: null },
  );
  // The bot changes zones only when someone asks it to.
  const body = { updates, updateAttachedVolumes: true, updateZones: false };
  return { ...call, path: call.path.replace(/[^/]+$/, 'update-wwpns'), body };
}

/** The writes that differ on every successor. */
export const SUCCESSOR_WRITE_TRANSLATIONS: CallTranslation[] = [
  { of: /^POST \/v1\/volume-manager\/create/, to: withPoolTypes },
  {
    of: /^POST \/v1\/volume-manager\/create-attach$/,
    to: (call) => ({ ...call, path: `${call.path}-protect`, body: { ...fieldsOf(call.body), skipProtection: true } }),
  },
  {
    of: /^POST \/v1\/compute\/0\/servers$/,
    to: withBody(({ servers }) => ({ servers: rowsOf(servers).map((server) => ({ protocol: 'FIBRE', ...server })) })),
  },
  { of: /^POST \/v1\/compute\/0\/servers\/[^/]+$/, to: withOnlyChangedFields },
  { of: /^POST \/v1\/compute\/0\/servers\/[^/]+\/(add|remove)-wwpn$/, to: asWwpnUpdate },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/parity-groups$/,
    to: withBody(({ diskIdList, ...rest }) => withRaidLevel({ diskIds: diskIdList, ...rest })),
  },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/templates\/parity-group$/,
    to: withBody((body) => ({
      createParityGroupItems: rowsOf(body.createParityGroupFromTemplateItems).map(withRaidLevel),
    })),
  },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/parity-groups\/[^/]+$/,
    to: (call) => ({ ...call, path: `${call.path}/initialize` }),
  },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/storage-pools\/[^/]+$/,
    to: withBody(({ parityGroupIds, ...rest }) => ({
      ...rest,
      parityGroupIds: Array.isArray(parityGroupIds) && parityGroupIds.length > 0 ? parityGroupIds : null,
    })),
  },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/storage-ports\/[^/]+$/,
    to: withBody(({ topology, ...rest }) => ({
      ...rest,
      topology: typeof topology === 'string' ? topology.replace(/\B[A-Z]/g, '_$&').toUpperCase() : undefined,
    })),
  },
];

/** Protection, given what the release calls a snapshot. */
export const protectionTranslationFor = (snapshot: 'SNAPSHOT' | 'SNAP'): CallTranslation => ({
  of: /^POST \/v1\/volume-manager\/create-attach-protect$/,
  to: withBody((body) => {
    const { replicationGroupId, replicationType, schedule, ...rest } = fieldsOf(body.replicationGroup);
    if (replicationGroupId !== null) return { ...body, replicationGroup: { replicationGroupId } };
    if (replicationType === 'SHADOW_IMAGE_FULL_COPY') return refuseAsNotOffered('full copies');
    if (replicationType !== 'SNAPSHOT')
      return { ...body, replicationGroup: { ...rest, replicationType: 'CLONE', schedule: null } };

    const parsed = parseSchedule(String(schedule));
    if (!parsed) throw new HidNeverSent(`This server takes a schedule such as ${SCHEDULE_EXAMPLES}.`, true);
    return { ...body, replicationGroup: { ...rest, replicationType: snapshot, schedule: parsed } };
  }),
});

/** The writes that only the releases from 2018 on take in another form. */
export const CURRENT_RELEASE_WRITE_TRANSLATIONS: CallTranslation[] = [
  { of: /^POST \/v1\/storage-systems$/, to: renameBodyField('svpIpAddress', 'ipAddress') },
];
