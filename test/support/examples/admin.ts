import type { Examples } from './example.ts';

export const ADMIN: Examples = { changes: {}, reads: {} };
