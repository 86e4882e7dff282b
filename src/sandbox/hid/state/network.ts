export type UsernameAndPassword = { username: string; password: string };

export type Fabric = UsernameAndPassword & { name: string; address: string; principalWwn: string };

export type SnmpUser = {
  username: string;
  authProtocol: 'SHA' | 'MD5' | 'NO_AUTH';
  authPassword: string | null;
  privacyProtocol: 'AES_128' | 'TRIPLE_DES' | 'DES' | 'NO_PRIV';
  privacyPassword: string | null;
};

/** HID sends traps with a community string, and its successors as a version 3 user. */
export type SnmpManager = { name: string; address: string; port: number; community?: string; user?: SnmpUser };

export type NetworkDevice = UsernameAndPassword & { address: string };

/** What answers when HID signs in somewhere, whether or not HID has been told about it. */
export type ReachableDevices = { switches: NetworkDevice[]; directories: (NetworkDevice & { groups: string[] })[] };
