import { z } from 'zod';
import { blockOrActionIdSchema, plainOrMrkdwnTextSchema, plainTextSchema } from './composition.ts';
import { chartBlockSchema, tableBlockSchema } from './data-blocks.ts';
import { actionElementSchema, type InteractiveElement, inputElementSchema } from './elements.ts';
import { richTextSchema } from './rich-text.ts';

const section = z
  .strictObject({
    type: z.literal('section'),
    block_id: blockOrActionIdSchema,
    text: plainOrMrkdwnTextSchema(3000).optional(),
    fields: z.array(plainOrMrkdwnTextSchema(2000)).min(1).max(10).optional(),
    accessory: actionElementSchema.optional(),
    expand: z.boolean().optional(),
  })
  .refine(({ text, fields }) => text !== undefined || fields !== undefined, 'a section needs text or fields');

const actions = z
  .strictObject({
    type: z.literal('actions'),
    block_id: blockOrActionIdSchema,
    elements: z.array(actionElementSchema).min(1).max(25),
  })
  .refine(
    ({ elements }) => new Set(elements.map((element) => element.action_id)).size === elements.length,
    'an action_id must be unique in its block',
  );

const input = z.strictObject({
  type: z.literal('input'),
  block_id: blockOrActionIdSchema,
  label: plainTextSchema(2000),
  element: inputElementSchema,
  hint: plainTextSchema(2000).optional(),
  optional: z.boolean().optional(),
  dispatch_action: z.boolean().optional(),
});

const classicBlocks = [
  z.strictObject({ type: z.literal('header'), block_id: blockOrActionIdSchema, text: plainTextSchema(150) }),
  z.strictObject({
    type: z.literal('context'),
    block_id: blockOrActionIdSchema,
    elements: z.array(plainOrMrkdwnTextSchema(3000)).min(1).max(10),
  }),
  z.strictObject({ type: z.literal('divider'), block_id: blockOrActionIdSchema }),
  section,
  actions,
  input,
  richTextSchema,
] as const;

const messageBlock = z.discriminatedUnion('type', [...classicBlocks, tableBlockSchema, chartBlockSchema]);

export type Block = z.infer<typeof messageBlock>;
export type InputBlock = z.infer<typeof input>;

/** Something a person can press or fill in, with the block that holds it. */
export interface ElementInBlock {
  block: Block;
  element: InteractiveElement;
}

export function interactiveElementsOf(blocks: Block[]): ElementInBlock[] {
  return blocks.flatMap((block): ElementInBlock[] => {
    if (block.type === 'actions') return block.elements.map((element) => ({ block, element }));
    if (block.type === 'input') return [{ block, element: block.element }];
    if (block.type === 'section' && block.accessory) return [{ block, element: block.accessory }];
    return [];
  });
}

export const inputBlocksOf = (blocks: Block[]): InputBlock[] => blocks.filter((block) => block.type === 'input');

export const hasFileInput = (blocks: Block[]): boolean =>
  inputBlocksOf(blocks).some(({ element }) => element.type === 'file_input');

export const FILE_INPUT_OUTSIDE_MODAL_MESSAGE = 'a file_input works only in a modal';

function checkBlockIds(blocks: Block[], context: z.RefinementCtx): void {
  const ids = blocks.map((block) => block.block_id);
  for (const [index, id] of ids.entries()) {
    if (ids.indexOf(id) < index)
      context.addIssue({ code: 'custom', path: [index], message: `block_id ${id} already exists` });
  }
}

const atMost = (count: number, type: Block['type']) => (blocks: Block[]) =>
  blocks.filter((block) => block.type === type).length <= count;

export const messageBlocksSchema = z
  .array(messageBlock)
  .max(50)
  .superRefine(checkBlockIds)
  .refine((blocks) => !hasFileInput(blocks), FILE_INPUT_OUTSIDE_MODAL_MESSAGE)
  .refine(atMost(1, 'table'), 'only_one_table_allowed')
  .refine(atMost(2, 'data_visualization'), 'a message may hold two charts');

export const viewBlocksSchema = z
  .array(z.discriminatedUnion('type', classicBlocks))
  .max(100)
  .superRefine(checkBlockIds)
  .refine(
    (blocks) =>
      interactiveElementsOf(blocks).filter(({ element }) => 'focus_on_load' in element && element.focus_on_load)
        .length < 2,
    'only one element may set focus_on_load',
  );
