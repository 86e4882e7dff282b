export const RESERVED_LABEL_PREFIX = 'HSA-reserved-';

/** A successor keeps volumes and pools for itself. Only their labels tell them from others. */
export const isReservedLabel = (label: string): boolean => label.startsWith(RESERVED_LABEL_PREFIX);
