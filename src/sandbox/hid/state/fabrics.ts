import { checkExists, type Estate, OperationRefused, sameName } from './estate.ts';
import { signInTo } from './logins.ts';
import type { Fabric } from './network.ts';

function checkFabric(estate: Estate, wanted: Fabric, replaced?: Fabric): void {
  for (const other of estate.fabrics.filter((fabric) => fabric !== replaced)) {
    if (sameName(other.name, wanted.name)) throw new OperationRefused(`A fabric named ${other.name} already exists.`);
    if (other.address === wanted.address)
      throw new OperationRefused(`The switch at ${other.address} is already fabric ${other.name}.`);
  }
  signInTo(estate.network.switches, 'switch', wanted.address, wanted);
}

export function addFabric(estate: Estate, wanted: Fabric): void {
  checkFabric(estate, wanted);
  estate.fabrics.push(wanted);
}

export function updateFabric(estate: Estate, fabric: Fabric, wanted: Fabric): void {
  checkExists(estate.fabrics, fabric, `Fabric ${fabric.name}`);
  checkFabric(estate, wanted, fabric);
  Object.assign(fabric, wanted);
}
