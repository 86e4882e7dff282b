import { ADMIN } from './admin.ts';
import { BLOCK } from './block.ts';
import { CORE } from './core.ts';
import type { Example } from './example.ts';
import { FILE } from './file.ts';

const all = [CORE, BLOCK, FILE, ADMIN];

/** One row for each command that changes something. */
export const EXAMPLES: Record<string, Example> = Object.assign({}, ...all.map(({ changes }) => changes));

export const READS: Record<string, RegExp> = Object.assign({}, ...all.map(({ reads }) => reads));
