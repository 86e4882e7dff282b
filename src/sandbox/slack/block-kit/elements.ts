import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import {
  blockOrActionIdSchema,
  buttonStyleSchema,
  checkboxOrRadioOptionSchema,
  confirmDialogSchema,
  EITHER_OPTIONS_OR_GROUPS_MESSAGE,
  hasEitherOptionsOrGroups,
  menuOptionSchema,
  type OptionObject,
  type OptionsOrOptionGroups,
  optionGroupSchema,
  optionsIn,
  plainTextSchema,
  textOfLengthSchema,
} from './composition.ts';

const NOT_OFFERED = 'an initial option must exactly match one of the options';

function offersItsInitialOptions(
  element: OptionsOrOptionGroups & { initial_option?: OptionObject; initial_options?: OptionObject[] },
) {
  const initial = element.initial_options ?? (element.initial_option ? [element.initial_option] : []);
  return initial.every((wanted) => optionsIn(element).some((option) => isDeepStrictEqual(option, wanted)));
}

const actionable = { action_id: blockOrActionIdSchema, confirm: confirmDialogSchema.optional() };
const focusable = { ...actionable, focus_on_load: z.boolean().optional() };
const menu = { ...focusable, placeholder: plainTextSchema(150).optional() };
const multiMenu = { ...menu, max_selected_items: z.int().min(1).optional() };

const userId = z.string().regex(/^[UW][A-Z0-9]+$/, 'must be a user id');
const conversationId = z.string().regex(/^[CDGUW][A-Z0-9]+$/, 'must be a conversation id');

const staticSource = {
  options: z.array(menuOptionSchema).min(1).max(100).optional(),
  option_groups: z.array(optionGroupSchema).min(1).max(100).optional(),
};
const externalSource = { min_query_length: z.int().min(0).optional() };
const conversationSource = {
  default_to_current_conversation: z.boolean().optional(),
  filter: z
    .strictObject({
      include: z
        .array(z.enum(['im', 'mpim', 'private', 'public']))
        .min(1)
        .optional(),
      exclude_external_shared_channels: z.boolean().optional(),
      exclude_bot_users: z.boolean().optional(),
    })
    .optional(),
};
const oneInitial = { initial_option: menuOptionSchema.optional() };
const manyInitial = { initial_options: z.array(menuOptionSchema).min(1).optional() };
const tickOptions = z.array(checkboxOrRadioOptionSchema).min(1).max(10);

const choosers = [
  z
    .strictObject({ type: z.literal('static_select'), ...menu, ...staticSource, ...oneInitial })
    .refine(hasEitherOptionsOrGroups, EITHER_OPTIONS_OR_GROUPS_MESSAGE)
    .refine(offersItsInitialOptions, NOT_OFFERED),
  z
    .strictObject({ type: z.literal('multi_static_select'), ...multiMenu, ...staticSource, ...manyInitial })
    .refine(hasEitherOptionsOrGroups, EITHER_OPTIONS_OR_GROUPS_MESSAGE)
    .refine(offersItsInitialOptions, NOT_OFFERED),
  z.strictObject({ type: z.literal('external_select'), ...menu, ...externalSource, ...oneInitial }),
  z.strictObject({ type: z.literal('multi_external_select'), ...multiMenu, ...externalSource, ...manyInitial }),
  z.strictObject({ type: z.literal('users_select'), ...menu, initial_user: userId.optional() }),
  z.strictObject({ type: z.literal('multi_users_select'), ...multiMenu, initial_users: z.array(userId).optional() }),
  z.strictObject({
    type: z.literal('conversations_select'),
    ...menu,
    ...conversationSource,
    initial_conversation: conversationId.optional(),
  }),
  z.strictObject({
    type: z.literal('multi_conversations_select'),
    ...multiMenu,
    ...conversationSource,
    initial_conversations: z.array(conversationId).optional(),
  }),
  z
    .strictObject({
      type: z.literal('checkboxes'),
      ...focusable,
      options: tickOptions,
      initial_options: tickOptions.optional(),
    })
    .refine(offersItsInitialOptions, NOT_OFFERED),
  z
    .strictObject({
      type: z.literal('radio_buttons'),
      ...focusable,
      options: tickOptions,
      initial_option: checkboxOrRadioOptionSchema.optional(),
    })
    .refine(offersItsInitialOptions, NOT_OFFERED),
] as const;

const button = z.strictObject({
  type: z.literal('button'),
  ...actionable,
  text: plainTextSchema(75),
  value: textOfLengthSchema(2000).optional(),
  url: textOfLengthSchema(3000).optional(),
  style: buttonStyleSchema.optional(),
  accessibility_label: textOfLengthSchema(75).optional(),
});

const overflow = z.strictObject({
  type: z.literal('overflow'),
  ...actionable,
  options: z
    .array(menuOptionSchema.extend({ url: textOfLengthSchema(3000).optional() }))
    .min(1)
    .max(5),
});

const textInput = z.strictObject({
  type: z.literal('plain_text_input'),
  action_id: blockOrActionIdSchema,
  placeholder: plainTextSchema(150).optional(),
  initial_value: textOfLengthSchema(3000, 0).optional(),
  multiline: z.boolean().optional(),
  min_length: z.int().min(0).max(3000).optional(),
  max_length: z.int().min(1).max(3000).optional(),
  focus_on_load: z.boolean().optional(),
  dispatch_action_config: z
    .strictObject({ trigger_actions_on: z.array(z.enum(['on_enter_pressed', 'on_character_entered'])).min(1) })
    .optional(),
});

const fileInput = z.strictObject({
  type: z.literal('file_input'),
  action_id: blockOrActionIdSchema,
  filetypes: z.array(z.string().min(1)).optional(),
  max_files: z.int().min(1).max(10).optional(),
});

export const actionElementSchema = z.discriminatedUnion('type', [button, overflow, ...choosers]);
export const inputElementSchema = z.discriminatedUnion('type', [textInput, fileInput, ...choosers]);

export type InteractiveElement = z.infer<typeof actionElementSchema> | z.infer<typeof inputElementSchema>;
