import { release2015 } from './2015/index.ts';
import { current } from './current/index.ts';
import { guide } from './guide.ts';
import { later } from './later/index.ts';
import { march2016 } from './march-2016/index.ts';

export const DIALECTS = { guide, '2015': release2015, 'march-2016': march2016, later, current };

export type DialectName = keyof typeof DIALECTS;
