import { z } from 'zod';
import { hasFileInput, inputsOf, ONLY_IN_MODALS, viewBlocks } from './blocks.ts';
import { plainText, textOfLength } from './composition.ts';

const references = {
  private_metadata: textOfLength(3000, 0).default(''),
  callback_id: textOfLength(255, 0).default(''),
  external_id: textOfLength(255, 0).default(''),
};

export const homeView = z.strictObject({
  type: z.literal('home'),
  blocks: viewBlocks.refine((blocks) => !hasFileInput(blocks), ONLY_IN_MODALS),
  ...references,
});

export const modalView = z
  .strictObject({
    type: z.literal('modal'),
    title: plainText(24),
    submit: plainText(24).optional(),
    close: plainText(24).optional(),
    blocks: viewBlocks,
    ...references,
    clear_on_close: z.boolean().default(false),
    notify_on_close: z.boolean().default(false),
  })
  .refine((view) => view.submit !== undefined || inputsOf(view.blocks).length === 0, {
    path: ['submit'],
    message: 'a modal with input blocks must define submit',
  });

export type HomeView = z.infer<typeof homeView>;
export type ModalView = z.infer<typeof modalView>;
