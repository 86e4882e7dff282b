import type { StorageSystem } from './estate.ts';

const SIZES_OF_2018 = ['130', '150', '350', '370', '700', '900'];

/** The G and F arrays of 2018, whose pools have no subscription limit to set. */
export const isModelOf2018 = ({ model }: StorageSystem): boolean =>
  SIZES_OF_2018.some((size) => model === `VSP G${size}` || model === `VSP F${size}`);

/** From 88-03 on, firmware takes more signs in a label. */
export const takesMoreSignsInLabels = ({ firmware }: StorageSystem): boolean => firmware >= '88-03';
