export type Login = { username: string; password: string };

export type Fabric = Login & { name: string; address: string; principalWwn: string };

export type SnmpManager = { name: string; address: string; community: string; port: number };

export type Device = Login & { address: string };

/** What answers when HID signs in somewhere, whether or not HID has been told about it. */
export type Network = { switches: Device[]; directories: (Device & { groups: string[] })[] };
