import type { StorageSystem } from './systems.ts';

/** The G and F arrays of 2018 have no subscription limit to set. */
export const canLimitSubscription = ({ model }: StorageSystem): boolean =>
  !/\b[GF](130|150|350|370|700|900)\b/i.test(model);

/** A firmware version begins with its family of arrays, and those that came later have higher ones, such as 90 or A0. */
export const takesMoreSignsInLabels = ({ firmware }: StorageSystem): boolean =>
  /^[\dA-F]\d-\d\d/.test(firmware) && firmware >= '88-03';
