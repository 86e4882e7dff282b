export const RESERVED_PREFIX = 'HSA-reserved-';

/** A successor keeps volumes and pools for itself. Only their labels tell them from others. */
export const isReserved = (label: string): boolean => label.startsWith(RESERVED_PREFIX);
