import { z } from 'zod';
import { isObject, type JsonObject, mapFieldsDeeply, stringMapperFor } from '../json.ts';

/** From HID's word, which is the estate's too, to its successors'. */
type Spellings = Record<string, string>;

const RAID_LEVELS: Spellings = { RAID0: 'RAID1+0', RAID5: 'RAID5', RAID6: 'RAID6' };

const TOPOLOGIES: Spellings = {
  FabricOnPointToPoint: 'FABRIC_ON_POINT_TO_POINT',
  FabricOnArbLoop: 'FABRIC_ON_ARB_LOOP',
  FabricOffPointToPoint: 'FABRIC_OFF_POINT_TO_POINT',
  FabricOffArbLoop: 'FABRIC_OFF_ARB_LOOP',
};

const KEYS = new Map([
  ['physicalUsedCapacity', 'allocatedToPool'],
  ['physicalAvailableCapacity', 'unallocatedToPool'],
  ['licenses', 'licenseSettings'],
]);

const taken = (spellings: Spellings) =>
  z
    .enum(Object.values(spellings))
    .transform((word) => Object.keys(spellings).find((key) => spellings[key] === word) ?? word);

const given = (spellings: Spellings) => stringMapperFor((word) => spellings[word] ?? word);

export const raidLevelSchema = taken(RAID_LEVELS);
export const topologySchema = taken(TOPOLOGIES);

const only = (key: string) => (value: unknown) => (isObject(value) && key in value ? value[key] : value);

const VALUES = {
  raidLevel: (value: unknown) => given(RAID_LEVELS)(only('level')(value)),
  raidLayout: only('layout'),
  type: only('media'),
  topology: given(TOPOLOGIES),
};

const renamed = (fields: JsonObject): JsonObject =>
  Object.keys(fields).some((key) => KEYS.has(key))
    ? Object.fromEntries(Object.entries(fields).map(([key, value]) => [KEYS.get(key) ?? key, value]))
    : fields;

export const withSuccessorSpellings = (body: unknown): unknown => mapFieldsDeeply(body, VALUES, renamed);
