import { z } from 'zod';
import { type Block, hasFileInput, messageBlocksSchema } from './block-kit/blocks.ts';
import { type HomeView, homeViewSchema, type ModalView, modalViewSchema } from './block-kit/view.ts';
import { parseOrRefuse, SlackRuleViolation } from './refusal.ts';

const TEXT_CHARACTERS = 4000;
/** Undocumented: the size near which Slack has been seen to refuse. */
const BLOCKS_CHARACTERS = 13_000;
const VIEW_BYTES = 250_000;

const anyString = z.string();
const compiledModalView = z.lazy(() => z.compile(modalViewSchema));
const compiledMessageBlocks = z.lazy(() => z.compile(messageBlocksSchema));

export interface MessageBody {
  text: string;
  blocks: Block[];
}

export interface UncheckedMessageBody {
  text?: unknown;
  blocks?: unknown;
}

export function parseMessage(draft: UncheckedMessageBody): MessageBody {
  const text = parseOrRefuse(anyString, draft.text ?? '', 'invalid_arguments', ['text']);
  const sent = draft.blocks ?? [];
  if (!Array.isArray(sent)) throw new SlackRuleViolation('invalid_blocks_format', ['/blocks: must be an array']);
  const blocks = parseOrRefuse(compiledMessageBlocks, sent, 'invalid_blocks', ['blocks']);
  refuseOver(BLOCKS_CHARACTERS, JSON.stringify(sent).length, 'msg_blocks_too_long', 'characters of blocks');
  refuseOver(TEXT_CHARACTERS, text.length, 'msg_too_long', 'characters of text');
  if (text === '' && blocks.length === 0) throw new SlackRuleViolation('no_text', ['a message needs text or blocks']);
  return { text, blocks };
}

export function parseView(sent: unknown, scopes = ['files:read']): ModalView {
  const view = parseSurface(compiledModalView, sent);
  if (hasFileInput(view.blocks) && !scopes.includes('files:read'))
    throw new SlackRuleViolation('missing_scope', ['a file_input needs files:read'], { needed: 'files:read' });
  return view;
}

export const parseHome = (sent: unknown): HomeView => parseSurface(homeViewSchema, sent);

function parseSurface<View>(schema: z.ZodType<View>, sent: unknown): View {
  const view = parseOrRefuse(schema, sent, 'invalid_arguments', ['view']);
  refuseOver(VIEW_BYTES, Buffer.byteLength(JSON.stringify(sent)), 'view_too_large', 'bytes');
  return view;
}

/** Why Slack would refuse this message; empty when it would not. */
export const checkMessage = (draft: UncheckedMessageBody): string[] => problemsIn(() => parseMessage(draft));

/** Why Slack would refuse this modal; empty when it would not. */
export const checkView = (view: unknown): string[] => problemsIn(() => parseView(view));

function refuseOver(limit: number, size: number, code: string, unit: string): void {
  if (size > limit) throw new SlackRuleViolation(code, [`${size} ${unit}, where the limit is ${limit}`]);
}

function problemsIn(parse: () => unknown): string[] {
  try {
    parse();
    return [];
  } catch (error) {
    if (!(error instanceof SlackRuleViolation)) throw error;
    return error.problems.map((problem) => `${error.code}: ${problem}`);
  }
}
