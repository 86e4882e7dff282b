import type { Examples } from './example.ts';

export const FILE: Examples = { changes: {}, reads: {} };
