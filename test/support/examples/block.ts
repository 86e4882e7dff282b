import type { Examples } from './example.ts';

export const BLOCK: Examples = { changes: {}, reads: {} };
