/** What only some releases can do. Code above src/hid asks for these, and never which release it is talking to. */
export const SERVER_CAPABILITIES = [
  'file storage',
  'fabrics',
  'iSCSI',
  'data saving',
  /** New volumes can be protected by these too, and not only by snapshots. */
  'full copies and clones',
  'free-text schedules',
  /** Replication groups can be listed, and have stricter names. */
  'replication groups',
  /** A label can hold any letter, and nearly any sign. */
  'free-form labels',
  'ports above 16G',
  'community strings',
  'SNMP version 3',
  'job filters',
  /** Lists of volumes and servers can be narrowed with a query. */
  'queries',
  /** Each volume's record says whether any host has it. */
  'provisioning status',
  /** Each volume's record says what it is attached to. */
  'volume summaries',
  'updates to replicated volumes',
  /** Adding or removing a WWPN also adds it to, or removes it from, the server's existing LUN paths. */
  'path updates',
] as const;
export type ServerCapability = (typeof SERVER_CAPABILITIES)[number];

export type ServerCapabilities = ReadonlySet<ServerCapability>;

const REASONS: Partial<Record<ServerCapability, string>> = {
  'file storage': "HID's successors have another file API, which hidbot does not use",
  fabrics: "HID's successors have another fabric API, which hidbot does not use",
  iSCSI: 'iSCSI needs version 3 or later',
  'data saving': 'compression and deduplication need version 2.2 or later',
  'full copies and clones':
    "HID's successors protect new volumes only with snapshots. Clone them afterwards, in its console",
  'ports above 16G': 'speeds above 16G need version 2.2 or later',
  'community strings': 'it uses SNMP version 3, which has a user and two passwords in place of a community string',
  'SNMP version 3': 'HID sends traps with a community string, and has no SNMP version 3',
};

export const notOfferedMessage = (capability: ServerCapability): string =>
  `This server does not offer it: ${REASONS[capability] ?? `it has no ${capability}`}.`;
