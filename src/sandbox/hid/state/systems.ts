import { OperationRefused, requireStillExists, type StorageEstate, type StorageSystem } from './estate.ts';
import { requireCorrectLogin } from './logins.ts';
import type { UsernameAndPassword } from './network.ts';

/** The vendor's key format is not public, so any one word of some length passes. */
const LICENSE_KEY = /^\S{8,}$/;

export const requireCorrectSystemLogin = (system: StorageSystem, login: UsernameAndPassword): void =>
  requireCorrectLogin(system.login, login, `the service processor at ${system.svpAddress}`);

export function addSystem(estate: StorageEstate, address: string, login: UsernameAndPassword): StorageSystem {
  const known = estate.systems.find(({ svpAddress }) => svpAddress === address);
  if (known) throw new OperationRefused(`Storage system ${known.id} at ${address} has already been added.`);
  const system = estate.unmanagedSystems.find(({ svpAddress }) => svpAddress === address);
  if (!system) throw new OperationRefused(`No service processor answers at ${address}.`);
  requireCorrectSystemLogin(system, login);
  estate.unmanagedSystems = estate.unmanagedSystems.filter((other) => other !== system);
  estate.systems.push(system);
  return system;
}

export function deleteSystem(estate: StorageEstate, system: StorageSystem): void {
  requireStillExists(estate.systems, system, `Storage system ${system.id}`);
  estate.systems = estate.systems.filter((other) => other !== system);
  estate.unmanagedSystems.push(system);
}

/** Each key unlocks the next product that has none. With all of them unlocked, it counts as a renewal. */
export function installLicenses({ settings }: StorageSystem, keys: string[]): void {
  const bad = keys.find((key) => !LICENSE_KEY.test(key));
  if (bad !== undefined) throw new OperationRefused(`The license key ${bad} is not valid.`);
  for (const license of settings.licenses.filter(({ installed }) => !installed).slice(0, keys.length)) {
    license.installed = true;
  }
}
