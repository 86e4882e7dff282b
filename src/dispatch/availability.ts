import type { Command } from '../command-kit/declaration.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { SERVER_CAPABILITIES, type ServerCapability } from '../hid/capabilities.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { SECOND } from '../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';

// Which commands and fields are on offer with the server that this site runs.

export const withRequiredCapability = (needs: ServerCapability, commands: Command[]): Command[] =>
  commands.map((command) => ({ ...command, needs }));

/** What the server is known to lack. Help must work while HID is down, so this waits little and never fails. */
export async function readCapabilitiesHidLacks({
  hid,
  clock,
}: Pick<CommandServices, 'hid' | 'clock'>): Promise<ServerCapability[]> {
  const known =
    hid.lastKnownCapabilities ?? (await withTimeout(clock, SECOND / 2, hid.capabilities().catch(catchHidFailure)));
  return known === TIMEOUT_SENTINEL || known instanceof Error
    ? []
    : SERVER_CAPABILITIES.filter((each) => !known.has(each));
}

export const isOfferedByServer = ({ needs }: { needs?: ServerCapability }, lacking: ServerCapability[]): boolean =>
  !needs || !lacking.includes(needs);

/** The command as help and forms show it. Where only one of its alternatives is left, that one is required. */
export function withOfferedFields<C extends Command>(command: C, lacking: ServerCapability[]): C {
  const offered = Object.entries(command.fields).filter(([, field]) => isOfferedByServer(field, lacking));
  const alternatives = offered.map(([name]) => name).filter((name) => command.oneOf?.includes(name));
  const sole = alternatives.length === 1 && command.oneOf?.length !== 1 ? alternatives[0] : undefined;
  const fields = offered.map(([name, field]) => [name, name === sole ? { ...field, required: true } : field]);
  return { ...command, fields: Object.fromEntries(fields) };
}
