import { listField } from '../../command-kit/fields/basic.ts';
import type { Field } from '../../command-kit/fields/field.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import { formatOptionalSize } from '../../command-kit/lists.ts';
import { defineCollection } from '../../command-kit/resources/resource.ts';
import type { Drive } from '../../hid/api/file-storage/drives.ts';
import { DRIVE_KIND } from '../../inventory/kinds/file-storage.ts';
import { resourceId } from '../../inventory/kinds/kind.ts';
import { sizeColumn } from '../../text/columns.ts';
import { table } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { describeOptionalBoolean } from './wording.ts';

const MOST_DRIVES = 100;

export const describeDriveAccess = (drive: Drive) => describeOptionalBoolean(drive.allowed, 'allowed', 'denied');

export const driveResource = defineCollection('drive', DRIVE_KIND, {
  columns: {
    Id: (drive) => drive.id,
    Label: (drive) => drive.label,
    Size: sizeColumn((drive) => drive.capacity),
    Status: (drive) => drive.status,
    Access: describeDriveAccess,
    Rack: (drive) => drive.rack,
  },
  facts: (drive) => ({
    Id: drive.id,
    Size: formatOptionalSize(drive.capacity),
    Status: drive.status,
    Access: describeDriveAccess(drive),
    Rack: drive.rack,
    Cluster: drive.clusterId,
  }),
  identity: (drive) => ({ 'The label': drive.label, 'The rack': drive.rack }),
  next: (key, { allowed, poolId, clusterId }) => {
    if (poolId !== undefined)
      return [{ label: 'Its pool', line: `file-pool show ${encodeURIComponent(clusterId)}:${poolId}` }];
    return [
      allowed
        ? { label: 'New file pool', line: `file-pool create --drives ${key}` }
        : { label: 'Allow', line: `drive allow ${key}` },
    ];
  },
});

/** Several drives of one cluster. */
export const drivesField = (offered: (drive: Drive) => boolean): Field<Drive[]> =>
  listField(resourceField(DRIVE_KIND, { label: 'Drives', hint: 'Their ids or labels.' }, offered), MOST_DRIVES);

/** Shows the drives in a plan, and binds it to them: a drive's id can pass to another volume. */
export function planDependenciesOnDrives(chosen: Drive[]) {
  if (chosen.length === 0) throw new Refusal('Name at least one drive.', 'drives');
  const identities = chosen.map((drive) => [
    `The volume behind ${resourceId(DRIVE_KIND, drive)}`,
    `${drive.label} in ${drive.rack}`,
  ]);
  return {
    parts: [table(chosen, driveResource.columns)],
    resources: chosen.map((drive) => resourceId(DRIVE_KIND, drive)),
    basis: Object.fromEntries(identities),
  };
}
