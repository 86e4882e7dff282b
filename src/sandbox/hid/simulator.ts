import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { isIPv6 } from 'node:net';
import { close, listen } from '../http.ts';
import { Faults, type InjectedFault } from './api/faults.ts';
import { createListener, type ReceivedRequest } from './api/listener.ts';
import { operationOf } from './api/route.ts';
import { createAppliance } from './appliance.ts';
import { createControls } from './controls.ts';
import { DIALECTS, type DialectName } from './dialects/index.ts';
import type { PlannedFailure } from './jobs/runner.ts';
import { CREDENTIALS } from './seed/security.ts';

export type HidSimulatorOptions = {
  now?: () => number;
  port?: number;
  host?: string;
  tls?: { key: string; cert: string };
  /** How long each child job takes. */
  stepMs?: number;
  /** Answer as the API guide says, as 2015 servers did (the default), or as one of HID's successors does. */
  dialect?: DialectName;
};

export type HidSimulator = Awaited<ReturnType<typeof startHidSimulator>>;

/** Starts an HTTP server that answers as HID does. */
export async function startHidSimulator(options: HidSimulatorOptions = {}) {
  const { now = Date.now, host = '127.0.0.1', tls, stepMs = 1000, dialect = '2015' } = options;
  const appliance = createAppliance(now, stepMs, DIALECTS[dialect]);
  const faults = new Faults();
  const requests: ReceivedRequest[] = [];
  const listener = createListener(appliance, faults, requests);
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  const port = await listen(server, options.port, host);

  return {
    ...createControls(appliance),

    url: `${tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${port}`,
    /** Holds all three administrator roles. */
    account: CREDENTIALS.bot,
    /** Each holds one role. Only the `current` dialect knows the last. */
    accounts: {
      storage: CREDENTIALS.storage,
      system: CREDENTIALS.system,
      security: CREDENTIALS.security,
      monitoring: CREDENTIALS.monitoring,
    },

    /** Every route of this dialect, in the form of a request's `operation`. */
    operations: appliance.dialect.routes.map(operationOf),
    requests,
    writes: () => requests.filter(({ method, path }) => method !== 'GET' && !path.startsWith('/v1/security/tokens')),

    get estate() {
      appliance.settle();
      return appliance.estate;
    },

    expireTokens: () => appliance.tokens.revokeAll(),
    /** Loses the records only. Work that is under way still takes effect. */
    forgetJobs: () => {
      appliance.estate.jobs = [];
    },
    /** Fails the child with this index in the next job, or all of its children. */
    failNextJob: (failure: PlannedFailure) => appliance.jobs.failNext(failure),
    inject: (injection: InjectedFault) => faults.inject(injection),

    close: () => close(server),
  };
}
