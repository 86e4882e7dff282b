import { OperationRefused, sameName } from './estate.ts';
import type { Device, Login } from './network.ts';

/** The refusal quotes the password, as a careless server's would, so that a client's redaction is put to the test. */
export function checkLogin(accepted: Login, { username, password }: Login, where: string): void {
  if (username === accepted.username && password === accepted.password) return;
  throw new OperationRefused(`Could not sign in to ${where} as ${username} with password ${password}.`);
}

export function signInTo<Found extends Device>(devices: Found[], kind: string, address: string, login: Login): Found {
  const device = devices.find((candidate) => sameName(candidate.address, address));
  if (!device) throw new OperationRefused(`No ${kind} answers at ${address}.`);
  checkLogin(device, login, `the ${kind} at ${address}`);
  return device;
}
