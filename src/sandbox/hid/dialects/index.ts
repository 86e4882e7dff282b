import { DIALECT_2015 } from './2015/index.ts';
import { APRIL_2016_DIALECT } from './april-2016/index.ts';
import { CURRENT_DIALECT } from './current.ts';
import { API_GUIDE_DIALECT } from './guide.ts';
import { MARCH_2016_DIALECT } from './march-2016/index.ts';
import { VERSION_2_2_DIALECT } from './version-2.2/index.ts';
import { VERSION_3_0_DIALECT } from './version-3.0/index.ts';

export const DIALECTS = {
  guide: API_GUIDE_DIALECT,
  '2015': DIALECT_2015,
  'march-2016': MARCH_2016_DIALECT,
  later: APRIL_2016_DIALECT,
  '2.2': VERSION_2_2_DIALECT,
  '3.0': VERSION_3_0_DIALECT,
  current: CURRENT_DIALECT,
};

export type DialectName = keyof typeof DIALECTS;
