import { randomUUID } from 'node:crypto';
import { z } from 'zod';

/** Counts UTF-16 units, the larger of the two ways Slack might count a character. */
export const textOfLength = (max: number, min = 1) =>
  z
    .string()
    .refine((text) => text.length >= min, `must be more than ${min - 1} characters`)
    .refine((text) => text.length <= max, `must be less than ${max + 1} characters`);

/** Slack makes up a block_id or action_id that the app left out, and a new one at every update. */
export const identifier = textOfLength(255).default(() => randomUUID().slice(-12));

export const plainText = (max: number) =>
  z.strictObject({ type: z.literal('plain_text'), text: textOfLength(max), emoji: z.boolean().optional() });

const mrkdwn = (max: number) =>
  z.strictObject({ type: z.literal('mrkdwn'), text: textOfLength(max), verbatim: z.boolean().optional() });

export const anyText = (max: number) => z.discriminatedUnion('type', [plainText(max), mrkdwn(max)]);

export const colour = z.enum(['primary', 'danger']);

export const confirmDialog = z.strictObject({
  title: plainText(100),
  text: anyText(300),
  confirm: plainText(30),
  deny: plainText(30),
  style: colour.optional(),
});

export const menuOption = z.strictObject({
  text: plainText(75),
  value: textOfLength(75),
  description: plainText(75).optional(),
});

/** Only checkboxes and radio buttons may format their options. */
export const tickOption = menuOption.extend({ text: anyText(75), description: anyText(75).optional() });

export const optionGroup = z.strictObject({ label: plainText(75), options: z.array(menuOption).min(1).max(100) });

export type TextObject = z.infer<ReturnType<typeof anyText>>;
export type Option = z.infer<typeof tickOption>;

export interface OptionSource {
  options?: Option[];
  option_groups?: { options: Option[] }[];
}

export const optionsIn = (source: OptionSource): Option[] =>
  source.options ?? source.option_groups?.flatMap((group) => group.options) ?? [];

export const hasOneOptionList = (source: OptionSource): boolean =>
  (source.options === undefined) !== (source.option_groups === undefined);

export const ONE_OPTION_LIST = 'must have either options or option_groups';
