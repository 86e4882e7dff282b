/** What only some releases can do. Code above src/hid asks for these, and never which release it is talking to. */
export const SERVER_CAPABILITIES = [
  'file storage',
  'fabrics',
  'iSCSI',
  'data saving',
  'full copies',
  'free-text schedules',
  'community strings',
  'SNMP version 3',
  'job filters',
  /** Lists of volumes and servers can be narrowed with a query. */
  'queries',
  /** Each volume's record says whether it is attached, and to what. */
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
  iSCSI: 'iSCSI needs a release from 2018 or later',
  'data saving': 'compression and deduplication need a release from 2018 or later',
  'full copies': "HID's successors make snapshots and clones, and no scheduled full copies",
  'community strings': 'it uses SNMP version 3, which has a user and two passwords in place of a community string',
  'SNMP version 3': 'HID sends traps with a community string, and has no SNMP version 3',
};

export const notOfferedMessage = (capability: ServerCapability): string =>
  `This server does not offer it: ${REASONS[capability] ?? `it has no ${capability}`}.`;
