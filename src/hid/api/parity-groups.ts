import { z } from 'zod';
import {
  apiPath,
  defineListRead,
  defineRecordRead,
  deleteCall,
  type HidListResult,
  type HidRead,
  postCall,
} from '../endpoint.ts';
import {
  arrayOfValidItems,
  hidBooleanSchema,
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidNumberSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';
import { diskTypeSchema } from './disks.ts';

// Later releases give a plain string where HID gives an object.
const level = z.union([z.object({ level: hidTextSchema }).transform((wire) => wire.level), hidTextSchema]).catch('');
const layout = z.union([z.object({ layout: hidTextSchema }).transform((wire) => wire.layout), hidTextSchema]).catch('');

const groupFields = z.object({
  parityGroupId: hidIdSchema,
  status: hidEnumSchemaFor(
    'Available',
    'In use',
    'Uninitialized',
    'Formatting',
    'Unsupported-Attach',
    'Unsupported-Mix resource group',
  ),
  raidLevel: level,
  raidLayout: layout,
  totalCapacityInBytes: undefinedIfInvalid(hidBytesSchema),
  availableCapacityInBytes: undefinedIfInvalid(hidBytesSchema),
  diskSpec: undefinedIfInvalid(
    z.object({
      type: diskTypeSchema,
      speed: undefinedIfInvalid(hidNumberSchema),
      capacityInBytes: undefinedIfInvalid(hidBytesSchema),
    }),
  ),
});

const groupOn = (systemId: string) =>
  groupFields.transform(({ diskSpec, ...wire }) => ({
    systemId,
    id: wire.parityGroupId,
    status: wire.status,
    level: wire.raidLevel,
    layout: wire.raidLayout,
    capacity: wire.totalCapacityInBytes,
    free: wire.availableCapacityInBytes,
    disk: { type: diskSpec?.type ?? '', speed: diskSpec?.speed, capacity: diskSpec?.capacityInBytes },
  }));
export type ParityGroup = z.infer<ReturnType<typeof groupOn>>;

const raidOption = z.object({
  raidLevel: level,
  raidLayout: layout,
  numberOfParityGroups: hidNumberSchema,
  numberOfDisksForRaidLayout: undefinedIfInvalid(hidNumberSchema),
  usableCapacity: undefinedIfInvalid(hidBytesSchema),
  isDefault: undefinedIfInvalid(hidBooleanSchema),
  numberOfUnusedDisks: undefinedIfInvalid(hidNumberSchema),
});

const optionsFields = z.object({
  diskType: diskTypeSchema,
  speed: undefinedIfInvalid(hidNumberSchema),
  size: hidBytesSchema,
  raidOptions: arrayOfValidItems(raidOption),
  numberOfAvailableDisks: undefinedIfInvalid(hidNumberSchema),
  numberOfNewHotSpares: undefinedIfInvalid(hidNumberSchema),
  numberOfExistingHotSpares: undefinedIfInvalid(hidNumberSchema),
});

const optionsOn = (systemId: string) =>
  optionsFields.transform((wire) =>
    wire.raidOptions.map((option) => ({
      systemId,
      disk: { type: wire.diskType, speed: wire.speed, capacity: wire.size },
      level: option.raidLevel,
      layout: option.raidLayout,
      recommended: option.isDefault ?? false,
      mostGroups: option.numberOfParityGroups,
      usable: option.usableCapacity,
      freeDisks: wire.numberOfAvailableDisks,
      disksLeftOver: option.numberOfUnusedDisks,
      spares: wire.numberOfExistingHotSpares,
      newSpares: wire.numberOfNewHotSpares,
    })),
  );
/** One RAID layout that HID's template offers for one kind of free disk. */
export type RaidLayoutOption = z.infer<ReturnType<typeof optionsOn>>[number];

const groupsOf = (systemId: string): string => apiPath`/storage-systems/${systemId}/parity-groups`;
const templateOf = (systemId: string): string => apiPath`/storage-systems/${systemId}/templates/parity-group`;
const pathOf = (systemId: string, groupId: string): string =>
  apiPath`/storage-systems/${systemId}/parity-groups/${groupId}`;

function options(systemId: string): HidRead<HidListResult<RaidLayoutOption>> {
  const items = defineListRead(templateOf(systemId), 'parityGroupTemplateItems', optionsOn(systemId));
  return {
    path: items.path,
    async run(get) {
      const { rows, unreadable } = await items.run(get);
      const possible = rows.flat().filter(({ mostGroups }) => mostGroups > 0);
      return { rows: possible.sort((a, b) => Number(b.recommended) - Number(a.recommended)), unreadable };
    },
  };
}

/** The guide writes RAID 5, and servers RAID5. */
export const raidLevelToSend = (level: string): string => level.replaceAll(' ', '');

type Named = Pick<ParityGroup, 'systemId' | 'id'>;

export const parityGroupApi = {
  list: (systemId: string) => defineListRead(groupsOf(systemId), 'parityGroups', groupOn(systemId)),
  get: (systemId: string, groupId: string) =>
    defineRecordRead(pathOf(systemId, groupId), 'parityGroups', groupOn(systemId)),
  options,
  create: (systemId: string, diskIdList: string[], raid: { level: string; layout: string }) =>
    postCall(groupsOf(systemId), { diskIdList, raidLevel: raidLevelToSend(raid.level), raidLayout: raid.layout }),
  createFromTemplate: (systemId: string, items: { option: RaidLayoutOption; groups: number }[]) =>
    postCall(templateOf(systemId), {
      createParityGroupFromTemplateItems: items.map(({ option, groups }) => ({
        diskType: option.disk.type,
        speed: option.disk.speed ?? 0,
        size: { bytes: option.disk.capacity },
        raidLevel: raidLevelToSend(option.level),
        raidLayout: option.layout,
        numberOfParityGroups: groups,
      })),
    }),
  initialize: (group: Named) => postCall(pathOf(group.systemId, group.id)),
  remove: (group: Named) => deleteCall(pathOf(group.systemId, group.id)),
};
