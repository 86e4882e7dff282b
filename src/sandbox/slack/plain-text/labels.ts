import type { Control } from '../block-kit/blocks.ts';
import type { Option } from '../block-kit/composition.ts';
import { readText } from './mrkdwn.ts';

/** What a person knows a control by: its input's label, its own text, or its placeholder. */
export function labelOf({ block, element }: Control): string {
  if (element.type === 'button') return readText(element.text);
  if (block.type === 'input') return readText(block.label);
  if ('placeholder' in element && element.placeholder) return readText(element.placeholder);
  return block.type === 'section' && block.text ? readText(block.text) : '';
}

export const isButton = ({ element }: Control): boolean => element.type === 'button';

export const optionText = (option: Option): string => readText(option.text);

/** The option with exactly this text, or else the only one that starts with it. */
export function pickOption<T extends Option>(options: T[], text: string): T {
  const exact = options.filter((option) => optionText(option) === text);
  const [match, rival] = exact.length > 0 ? exact : options.filter((option) => optionText(option).startsWith(text));
  if (match && !rival) return match;
  throw new Error(
    `${match ? 'More than one' : 'No'} option matches "${text}" among ${quotedLabels(options.map(optionText))}.`,
  );
}

export const quotedLabels = (labels: string[]): string => labels.map((label) => `"${label}"`).join(', ') || 'none';
