import type { FigureColumn } from './document.ts';
import { formatUtc } from './rich-text.ts';
import { formatPercent, formatSize } from './sizes.ts';

type Figure<T> = FigureColumn<T>['value'];

export const sizeColumn = <T>(value: Figure<T>, show = formatSize): FigureColumn<T> => ({ type: 'size', value, show });

export const percentColumn = <T>(value: Figure<T>): FigureColumn<T> => ({
  type: 'percent',
  value,
  show: formatPercent,
});

export const numberColumn = <T>(value: Figure<T>): FigureColumn<T> => ({ type: 'number', value, show: String });

export const timeColumn = <T>(value: Figure<T>, show = formatUtc): FigureColumn<T> => ({ type: 'time', value, show });

export const yesOrNoColumn =
  <T>(holds: (item: T) => boolean) =>
  (item: T): string =>
    holds(item) ? 'yes' : 'no';
