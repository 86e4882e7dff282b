import { release2015 } from './dialect.ts';
import { guide } from './guide.ts';
import { later } from './later.ts';

export const DIALECTS = { guide, '2015': release2015, later };

export type DialectName = keyof typeof DIALECTS;
