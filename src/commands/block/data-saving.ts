import type { Saving } from '../../hid/api/volumes.ts';
import { advanced, needing, optional } from '../fields/field.ts';
import { choice } from '../fields/plain.ts';

export const SAVING_NAMES: Record<Saving, string> = {
  COMPRESSION: 'compression',
  DEDUPLICATION_AND_COMPRESSION: 'deduplication and compression',
};

export const savingField = needing(
  'data saving',
  advanced(
    optional(
      choice<Saving>(
        { label: 'Data saving', hint: 'Deduplication includes compression.' },
        { compression: 'COMPRESSION', deduplication: 'DEDUPLICATION_AND_COMPRESSION' },
      ),
    ),
  ),
);
