import { z } from 'zod';
import { blockOrActionIdSchema, textOfLengthSchema } from './composition.ts';
import { inlineElementsOf, richTextSchema } from './rich-text.ts';

const TABLE_CHARACTERS = 10_000;

const cell = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('raw_text'), text: textOfLengthSchema(TABLE_CHARACTERS) }),
  richTextSchema,
]);

function lengthOf(content: z.infer<typeof cell>): number {
  if (content.type === 'raw_text') return content.text.length;
  return inlineElementsOf(content).reduce(
    (sum, inline) => sum + ('text' in inline ? (inline.text?.length ?? 0) : 0),
    0,
  );
}

const columnSetting = z.strictObject({
  align: z.enum(['left', 'center', 'right']).optional(),
  is_wrapped: z.boolean().optional(),
});

export const tableBlockSchema = z
  .strictObject({
    type: z.literal('table'),
    block_id: blockOrActionIdSchema,
    rows: z.array(z.array(cell).min(1).max(20)).min(1).max(100),
    column_settings: z.array(columnSetting.nullable()).max(20).optional(),
  })
  .refine(
    ({ rows }) => rows.flat().reduce((sum, content) => sum + lengthOf(content), 0) <= TABLE_CHARACTERS,
    `a table may hold ${TABLE_CHARACTERS} characters`,
  );

const label = textOfLengthSchema(20);
const point = z.strictObject({ label, value: z.number() });

export const chartBlockSchema = z.strictObject({
  type: z.literal('data_visualization'),
  block_id: blockOrActionIdSchema,
  title: textOfLengthSchema(50),
  chart: z.discriminatedUnion('type', [
    z.strictObject({ type: z.literal('pie'), segments: z.array(point).min(1).max(12) }),
    z.strictObject({
      type: z.enum(['bar', 'area', 'line']),
      series: z
        .array(z.strictObject({ name: label, data: z.array(point).min(1).max(20) }))
        .min(1)
        .max(12),
      axis_config: z.strictObject({
        categories: z.array(label).min(1).max(20),
        x_label: textOfLengthSchema(50).optional(),
        y_label: textOfLengthSchema(50).optional(),
      }),
    }),
  ]),
});

export type TableBlock = z.infer<typeof tableBlockSchema>;
export type ChartBlock = z.infer<typeof chartBlockSchema>;
