import { choiceField } from '../../../command-kit/fields/basic.ts';
import { optional } from '../../../command-kit/fields/field.ts';
import { formatOptionalSize } from '../../../command-kit/lists.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import type { FileSystem } from '../../../hid/api/file-storage/file-systems.ts';
import { FILE_SYSTEM_KIND } from '../../../inventory/kinds/file-storage.ts';
import { sizeColumn } from '../../../text/columns.ts';
import type { NextStep } from '../../../text/document.ts';
import { describeFullness, percentUsedColumn } from '../wording.ts';

export const formatBlockSize = (blockKiB: number | undefined) => (blockKiB ? `${blockKiB} KiB` : undefined);

export function fileSystemNextSteps(key: string, { status }: FileSystem): NextStep[] {
  if (status === 'Unformatted') return [{ label: 'Format', line: `filesystem format ${key}` }];
  if (status === 'Unmounted') return [{ label: 'Mount', line: `filesystem mount ${key}` }];
  return [
    { label: 'New share', line: `share create --filesystem ${key}` },
    { label: 'New export', line: `export create --filesystem ${key}` },
  ];
}

export const fileSystemResource = defineCollection('filesystem', FILE_SYSTEM_KIND, {
  columns: {
    Name: (each) => each.label,
    Status: (each) => each.status,
    Size: sizeColumn((each) => each.capacity),
    Free: sizeColumn((each) => each.free),
    Used: percentUsedColumn(),
    EVS: (each) => each.evsName,
  },
  facts: (each) => ({
    Status: each.status,
    Used: describeFullness(each),
    'In snapshots': formatOptionalSize(each.snapshots || undefined),
    'May grow to': each.expansionLimit === each.capacity ? undefined : formatOptionalSize(each.expansionLimit),
    'Block size': formatBlockSize(each.blockKiB),
    EVS: each.evsName,
    Cluster: each.clusterId,
  }),
  identity: (each) => ({ 'The name': each.label, 'The EVS': each.evsId }),
  next: fileSystemNextSteps,
});

export const blockSizeField = optional(
  choiceField(
    { label: 'Block size', hint: '4 KiB suits many small files, and 32 KiB large ones.' },
    { '4KiB': 4, '32KiB': 32 },
  ),
);
