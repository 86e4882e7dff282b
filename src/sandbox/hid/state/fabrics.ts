import { isSameName, OperationRefused, requireStillExists, type StorageEstate } from './estate.ts';
import { signInToDevice } from './logins.ts';
import type { Fabric } from './network.ts';

function checkFabric(estate: StorageEstate, wanted: Fabric, replaced?: Fabric): void {
  for (const other of estate.fabrics.filter((fabric) => fabric !== replaced)) {
    if (isSameName(other.name, wanted.name)) throw new OperationRefused(`A fabric named ${other.name} already exists.`);
    if (other.address === wanted.address)
      throw new OperationRefused(`The switch at ${other.address} is already fabric ${other.name}.`);
  }
  signInToDevice(estate.network.switches, 'switch', wanted.address, wanted);
}

export function addFabric(estate: StorageEstate, wanted: Fabric): void {
  checkFabric(estate, wanted);
  estate.fabrics.push(wanted);
}

export function updateFabric(estate: StorageEstate, fabric: Fabric, wanted: Fabric): void {
  requireStillExists(estate.fabrics, fabric, `Fabric ${fabric.name}`);
  checkFabric(estate, wanted, fabric);
  Object.assign(fabric, wanted);
}
