const APPLICATIONS = ['ora', 'sql', 'sap', 'vmfs', 'kafka', 'mongo', 'backup', 'home', 'web', 'etl'];
const VOLUMES_PER_FAMILY = 40;

export interface Size {
  systems: number;
  /** On each system. At 0 the simulator answers with its own few hundred. */
  volumes: number;
  servers: number;
  /** On the first system. Without it, the simulator answers with its own few. */
  pools?: number;
}

/** What the labels of a family of volumes begin with, and no others hold. */
export const familyName = (family: number): string =>
  `${APPLICATIONS[family % APPLICATIONS.length]}_p${String(family).padStart(4, '0')}`;

export const labelOf = (id: number): string =>
  `${familyName(Math.floor(id / VOLUMES_PER_FAMILY))}_data${(id % VOLUMES_PER_FAMILY) + 1}`;

/** A query that differs from turn to turn, and finds one family among this many volumes. */
export const queryFor = (turn: number, volumes: number): string =>
  familyName((turn * 37) % Math.floor(volumes / VOLUMES_PER_FAMILY));
