import { z } from 'zod';
import { FILE_INPUT_OUTSIDE_MODAL_MESSAGE, hasFileInput, inputBlocksOf, viewBlocksSchema } from './blocks.ts';
import { plainTextSchema, textOfLengthSchema } from './composition.ts';

const references = {
  private_metadata: textOfLengthSchema(3000, 0).default(''),
  callback_id: textOfLengthSchema(255, 0).default(''),
  external_id: textOfLengthSchema(255, 0).default(''),
};

export const homeViewSchema = z.strictObject({
  type: z.literal('home'),
  blocks: viewBlocksSchema.refine((blocks) => !hasFileInput(blocks), FILE_INPUT_OUTSIDE_MODAL_MESSAGE),
  ...references,
});

export const modalViewSchema = z
  .strictObject({
    type: z.literal('modal'),
    title: plainTextSchema(24),
    submit: plainTextSchema(24).optional(),
    close: plainTextSchema(24).optional(),
    blocks: viewBlocksSchema,
    ...references,
    clear_on_close: z.boolean().default(false),
    notify_on_close: z.boolean().default(false),
  })
  .refine((view) => view.submit !== undefined || inputBlocksOf(view.blocks).length === 0, {
    path: ['submit'],
    message: 'a modal with input blocks must define submit',
  });

export type HomeView = z.infer<typeof homeViewSchema>;
export type ModalView = z.infer<typeof modalViewSchema>;
