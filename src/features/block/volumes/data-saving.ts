import { choiceField } from '../../../command-kit/fields/basic.ts';
import { inAdvancedSection, onlyWithCapability, optional } from '../../../command-kit/fields/field.ts';
import type { DataSavingMode } from '../../../hid/api/volumes.ts';

export const DATA_SAVING_NAMES: Record<DataSavingMode, string> = {
  COMPRESSION: 'compression',
  DEDUPLICATION_AND_COMPRESSION: 'deduplication and compression',
};

export const dataSavingField = onlyWithCapability(
  'data saving',
  inAdvancedSection(
    optional(
      choiceField<DataSavingMode>(
        { label: 'Data saving', hint: 'Deduplication includes compression.' },
        { compression: 'COMPRESSION', deduplication: 'DEDUPLICATION_AND_COMPRESSION' },
      ),
    ),
  ),
);
