import type { ElementInBlock } from '../block-kit/blocks.ts';
import type { OptionObject } from '../block-kit/composition.ts';
import { textObjectToPlainText } from './mrkdwn.ts';

/** What a person knows a control by: its input's label, its own text, or its placeholder. */
export function labelOfElement({ block, element }: ElementInBlock): string {
  if (element.type === 'button') return textObjectToPlainText(element.text);
  if (block.type === 'input') return textObjectToPlainText(block.label);
  if ('placeholder' in element && element.placeholder) return textObjectToPlainText(element.placeholder);
  return block.type === 'section' && block.text ? textObjectToPlainText(block.text) : '';
}

export const isButton = ({ element }: ElementInBlock): boolean => element.type === 'button';

export const optionText = (option: OptionObject): string => textObjectToPlainText(option.text);

/** The option with exactly this text, or else the only one that starts with it. */
export function requireOptionByText<T extends OptionObject>(options: T[], text: string): T {
  const exact = options.filter((option) => optionText(option) === text);
  const [match, rival] = exact.length > 0 ? exact : options.filter((option) => optionText(option).startsWith(text));
  if (match && !rival) return match;
  throw new Error(
    `${match ? 'More than one' : 'No'} option matches "${text}" among ${quotedLabels(options.map(optionText))}.`,
  );
}

export const quotedLabels = (labels: string[]): string => labels.map((label) => `"${label}"`).join(', ') || 'none';
