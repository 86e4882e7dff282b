import { isSameName, OperationRefused } from './estate.ts';
import type { NetworkDevice, UsernameAndPassword } from './network.ts';

/** The refusal quotes the password, as a careless server's would, so that a client's redaction is put to the test. */
export function requireCorrectLogin(
  accepted: UsernameAndPassword,
  { username, password }: UsernameAndPassword,
  where: string,
): void {
  if (username === accepted.username && password === accepted.password) return;
  throw new OperationRefused(`Could not sign in to ${where} as ${username} with password ${password}.`);
}

export function signInToDevice<Found extends NetworkDevice>(
  devices: Found[],
  kind: string,
  address: string,
  login: UsernameAndPassword,
): Found {
  const device = devices.find((candidate) => isSameName(candidate.address, address));
  if (!device) throw new OperationRefused(`No ${kind} answers at ${address}.`);
  requireCorrectLogin(device, login, `the ${kind} at ${address}`);
  return device;
}
