import type { Environment } from '../../config.ts';
import { ALL_COMMANDS } from '../../dispatch/catalogue.ts';
import { commandUsage } from '../../dispatch/help.ts';
import type { DemoSetup } from '../web/demo-setup.ts';
import { type DemoPageServer, serveDemoPage } from '../web/server.ts';
import { type DemoSimulatorsAndPeople, personasOf } from './people.ts';
import { simulatedFaultsOf } from './simulated-faults.ts';

const USUAL_PORT = 3000;

export function pageAddressFromSettings({ HOST, PORT }: Environment) {
  if (PORT && !(/^\d+$/.test(PORT) && Number(PORT) <= 65_535)) throw new Error('PORT must be from 0 to 65535.');
  return { host: HOST || '127.0.0.1', port: PORT ? Number(PORT) : undefined };
}

const sceneOf = (sandbox: DemoSimulatorsAndPeople): DemoSetup => ({
  slack: sandbox.slack,
  channels: [sandbox.channel],
  personas: personasOf(sandbox),
  suggestions: [
    { line: '/hid ', usage: '/hid', summary: 'A menu of what you may do' },
    ...ALL_COMMANDS.map((command) => ({
      line: `/hid ${command.name} `,
      usage: `/hid ${commandUsage(command)}`,
      summary: command.summary,
    })),
  ],
  faults: simulatedFaultsOf(sandbox.hid),
  // A visitor's change could take away what a later step of the tour needs.
  hold: 'A short tour is playing. You can take over when it ends, in about half a minute.',
});

export async function startDemoPage(
  sandbox: DemoSimulatorsAndPeople,
  { host, port }: ReturnType<typeof pageAddressFromSettings>,
): Promise<DemoPageServer> {
  try {
    return await serveDemoPage(sceneOf(sandbox), host, port ?? USUAL_PORT);
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && error.code === 'EADDRINUSE')) throw error;
    if (port === undefined) return serveDemoPage(sceneOf(sandbox), host, 0);
    throw new Error(`Port ${port} is in use. Set PORT to another, or to 0 for any free one.`);
  }
}
