import type { Fabric, SnmpManager } from '../state/network.ts';

export const fabricBody = (fabric: Fabric) => ({
  fcName: fabric.name,
  fcFabricAddress: fabric.address,
  fcFabricPort: 22,
  fcFabricUser: fabric.username,
  fcFabricPassword: fabric.password,
  principalSwitchWWN: fabric.principalWwn,
  zoningPolicy: 'initiator-target',
  zoneActivate: 'true',
  zoneNamePrefix: 'hid',
  links: {},
});

export const snmpManagerBody = ({ name, address, community, port }: SnmpManager) => ({
  name,
  ipAddress: address,
  communityString: community,
  port,
});
