import { z } from 'zod';
import { parseHome, parseMessage, parseView } from '../limits.ts';
import { SlackApiError, SlackRuleViolation } from '../refusal.ts';
import { defineWebApiMethod } from './method.ts';

const payloads = {
  blocks: z.unknown().optional(),
  message: z.looseObject({}).optional(),
  view: z.looseObject({ type: z.string() }).optional(),
};

/** Asking about a bad layout is what the method is for, so its refusal is no violation. */
function validate(code: string, parse: () => unknown): object {
  try {
    parse();
    return {};
  } catch (error) {
    if (!(error instanceof SlackApiError)) throw error;
    const errors = (error.problems.length > 0 ? error.problems : [error.code]).map((problem) => {
      const [, pointer = '', message = problem] = /^(\/\S*): (.*)$/s.exec(problem) ?? [];
      return { code: 'failed_constraint', pointer, message };
    });
    throw new SlackApiError(code, [], { errors });
  }
}

export const validationMethods = {
  'blocks.validate': defineWebApiMethod({}, payloads, ({ viewRefusals }, { blocks, message, view }) => {
    if ([blocks, message, view].filter((given) => given !== undefined).length !== 1)
      throw new SlackRuleViolation('invalid_arguments', ['needs exactly one of blocks, message and view']);
    if (message) return validate('invalid_message', () => parseMessage({ text: message.text, blocks: message.blocks }));
    if (!view) return validate('invalid_blocks', () => parseMessage({ blocks }));
    return validate('invalid_view', () => {
      viewRefusals.requireAccepted(view);
      return view.type === 'home' ? parseHome(view) : parseView(view);
    });
  }),
};
