import { phraseField, toggleField } from './fields/basic.ts';
import { hiddenFromForm, inAdvancedSection, optional, withFlagAliases } from './fields/field.ts';
import { timeField } from './fields/times.ts';

export const YES_FIELD = hiddenFromForm(
  toggleField({
    label: 'Yes',
    hint: 'Skip the confirmation, if every target is named exactly. It never skips an approval.',
  }),
);
export const REASON_FIELD = phraseField(
  { label: 'Reason', hint: 'Shown on the card, and kept in the audit log.' },
  500,
);
export const OPTIONAL_REASON_FIELD = withFlagAliases(optional(REASON_FIELD), 'ticket', 'because');

/** The flags that every change takes. They steer the request, and are no part of its plan. */
export const COMMON_CHANGE_FIELDS = {
  reason: inAdvancedSection(OPTIONAL_REASON_FIELD),
  at: inAdvancedSection(
    optional(
      timeField({ label: 'Run at', hint: 'A later time, in your time zone.', example: 'tomorrow 02:00' }, 'ahead'),
    ),
  ),
  yes: YES_FIELD,
  dryRun: hiddenFromForm(toggleField({ label: 'Dry run', hint: 'Show the plan, and stop there.' })),
};

export const CSV_FIELD = toggleField({ label: 'CSV', hint: 'Send the whole list as a file, by DM.' });
