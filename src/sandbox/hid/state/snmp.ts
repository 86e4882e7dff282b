import { isSameName, OperationRefused, requireStillExists, type StorageEstate } from './estate.ts';
import type { SnmpManager } from './network.ts';

export function addSnmpManager(estate: StorageEstate, wanted: SnmpManager): void {
  const namesake = estate.snmpManagers.find(({ name }) => isSameName(name, wanted.name));
  if (namesake) throw new OperationRefused(`An SNMP manager named ${namesake.name} already exists.`);
  estate.snmpManagers.push(wanted);
}

export function updateSnmpManager(
  estate: StorageEstate,
  manager: SnmpManager,
  wanted: Omit<SnmpManager, 'name'>,
): void {
  requireStillExists(estate.snmpManagers, manager, `SNMP manager ${manager.name}`);
  Object.assign(manager, wanted);
}

export function deleteSnmpManager(estate: StorageEstate, manager: SnmpManager): void {
  requireStillExists(estate.snmpManagers, manager, `SNMP manager ${manager.name}`);
  estate.snmpManagers = estate.snmpManagers.filter((other) => other !== manager);
}
