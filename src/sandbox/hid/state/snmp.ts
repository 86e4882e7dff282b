import { checkExists, type Estate, OperationRefused, sameName } from './estate.ts';
import type { SnmpManager } from './network.ts';

export function addSnmpManager(estate: Estate, wanted: SnmpManager): void {
  const namesake = estate.snmpManagers.find(({ name }) => sameName(name, wanted.name));
  if (namesake) throw new OperationRefused(`An SNMP manager named ${namesake.name} already exists.`);
  estate.snmpManagers.push(wanted);
}

export function updateSnmpManager(estate: Estate, manager: SnmpManager, wanted: Omit<SnmpManager, 'name'>): void {
  checkExists(estate.snmpManagers, manager, `SNMP manager ${manager.name}`);
  Object.assign(manager, wanted);
}

export function deleteSnmpManager(estate: Estate, manager: SnmpManager): void {
  checkExists(estate.snmpManagers, manager, `SNMP manager ${manager.name}`);
  estate.snmpManagers = estate.snmpManagers.filter((other) => other !== manager);
}
