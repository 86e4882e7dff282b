import { commandToType, joinRichText, type RichText, richText } from '../text/rich-text.ts';

/** Each command that a refusal names in this way becomes a button under it. */
export const didYouMeanCommandsText = (lines: string[]): RichText =>
  lines.length > 0
    ? richText` Did you mean ${joinRichText(
        lines.map((line) => commandToType(line)),
        ' or ',
      )}?`
    : '';
