import { wordField } from './basic.ts';
import { positional } from './field.ts';

export const changeIdField = positional(
  wordField({ label: 'Change', hint: 'The id at the foot of its card.' }, 'id', (typed) => typed.toLowerCase()),
);
