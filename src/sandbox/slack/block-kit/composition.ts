import { randomUUID } from 'node:crypto';
import { z } from 'zod';

/** Counts UTF-16 units, the larger of the two ways Slack might count a character. */
export const textOfLengthSchema = (max: number, min = 1) =>
  z
    .string()
    .refine((text) => text.length >= min, `must be more than ${min - 1} characters`)
    .refine((text) => text.length <= max, `must be less than ${max + 1} characters`);

/** Slack makes up a block_id or action_id that the app left out, and a new one at every update. */
export const blockOrActionIdSchema = textOfLengthSchema(255).default(() => randomUUID().slice(-12));

export const plainTextSchema = (max: number) =>
  z.strictObject({ type: z.literal('plain_text'), text: textOfLengthSchema(max), emoji: z.boolean().optional() });

const mrkdwn = (max: number) =>
  z.strictObject({ type: z.literal('mrkdwn'), text: textOfLengthSchema(max), verbatim: z.boolean().optional() });

export const plainOrMrkdwnTextSchema = (max: number) =>
  z.discriminatedUnion('type', [plainTextSchema(max), mrkdwn(max)]);

export const buttonStyleSchema = z.enum(['primary', 'danger']);

export const confirmDialogSchema = z.strictObject({
  title: plainTextSchema(100),
  text: plainOrMrkdwnTextSchema(300),
  confirm: plainTextSchema(30),
  deny: plainTextSchema(30),
  style: buttonStyleSchema.optional(),
});

export const menuOptionSchema = z.strictObject({
  text: plainTextSchema(75),
  value: textOfLengthSchema(75),
  description: plainTextSchema(75).optional(),
});

/** Only checkboxes and radio buttons may format their options. */
export const checkboxOrRadioOptionSchema = menuOptionSchema.extend({
  text: plainOrMrkdwnTextSchema(75),
  description: plainOrMrkdwnTextSchema(75).optional(),
});

export const optionGroupSchema = z.strictObject({
  label: plainTextSchema(75),
  options: z.array(menuOptionSchema).min(1).max(100),
});

export type TextObject = z.infer<ReturnType<typeof plainOrMrkdwnTextSchema>>;
export type OptionObject = z.infer<typeof checkboxOrRadioOptionSchema>;

export interface OptionsOrOptionGroups {
  options?: OptionObject[];
  option_groups?: { options: OptionObject[] }[];
}

export const optionsIn = (source: OptionsOrOptionGroups): OptionObject[] =>
  source.options ?? source.option_groups?.flatMap((group) => group.options) ?? [];

export const hasEitherOptionsOrGroups = (source: OptionsOrOptionGroups): boolean =>
  (source.options === undefined) !== (source.option_groups === undefined);

export const EITHER_OPTIONS_OR_GROUPS_MESSAGE = 'must have either options or option_groups';
