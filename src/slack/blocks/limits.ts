import type { TableSizeLimits } from './table.ts';

// Slack documents no limit for a whole message, but has refused them from about 13,000 characters.
export const MAX_MESSAGE_CHARACTERS = 9900;
export const MAX_MESSAGE_BLOCKS = 50;

export const MESSAGE_CUT_SHORT_NOTE = 'The rest does not fit in a Slack message.';

export interface MessageSizeLimits extends TableSizeLimits {
  native: boolean;
  text: number;
  parts: number;
}

/** From the best layout to the tightest. Rows are given up last: a plan must show all that it will touch. */
export const LIMITS_ROOMIEST_FIRST: MessageSizeLimits[] = [
  { native: true, rows: 100, cell: 160, text: 6000, parts: 40 },
  { native: false, rows: 100, cell: 80, text: 6000, parts: 40 },
  { native: false, rows: 100, cell: 33, text: 1500, parts: 40 },
  { native: false, rows: 100, cell: 20, name: 33, text: 1500, parts: 40 },
  { native: false, rows: 100, cell: 12, name: 33, text: 500, parts: 40 },
  { native: false, rows: 50, cell: 20, name: 33, text: 500, parts: 30 },
  { native: false, rows: 50, cell: 12, name: 33, text: 250, parts: 30 },
  { native: false, rows: 20, cell: 24, name: 33, text: 250, parts: 20 },
  { native: false, rows: 5, cell: 16, text: 120, parts: 10 },
  { native: false, rows: 2, cell: 8, text: 60, parts: 3 },
];

export const LIMITS_WITHOUT_TABLE_BLOCKS = LIMITS_ROOMIEST_FIRST.filter(({ native }) => !native);
