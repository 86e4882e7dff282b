import { z } from 'zod';
import { inputsOf, viewBlocks } from './blocks.ts';
import { characters, plainText } from './composition.ts';

export const modalView = z
  .strictObject({
    type: z.literal('modal'),
    title: plainText(24),
    submit: plainText(24).optional(),
    close: plainText(24).optional(),
    blocks: viewBlocks,
    private_metadata: characters(3000, 0).default(''),
    callback_id: characters(255, 0).default(''),
    external_id: characters(255, 0).default(''),
    clear_on_close: z.boolean().default(false),
    notify_on_close: z.boolean().default(false),
  })
  .refine((view) => view.submit !== undefined || inputsOf(view.blocks).length === 0, {
    path: ['submit'],
    message: 'a modal with input blocks must define submit',
  });

export type ModalView = z.infer<typeof modalView>;
