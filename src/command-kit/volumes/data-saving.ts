import type { DataSavingMode } from '../../hid/api/volumes.ts';
import { choiceField } from '../fields/basic.ts';
import { inAdvancedSection, onlyWithCapability, optional } from '../fields/field.ts';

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
