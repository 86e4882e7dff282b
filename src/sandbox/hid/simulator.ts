import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { isIPv6 } from 'node:net';
import { closeServer, startListening } from '../http.ts';
import { FaultInjector, type InjectedFault } from './api/faults.ts';
import { createRequestListener, type ReceivedRequest } from './api/listener.ts';
import { operationNameOfRoute } from './api/route.ts';
import { DIALECTS, type DialectName } from './dialects/index.ts';
import type { InjectedJobFailure } from './jobs/runner.ts';
import { SAMPLE_CREDENTIALS } from './seed/security.ts';
import { createSimulatorState } from './simulator-state.ts';
import { createTestControls } from './test-controls.ts';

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
  const appliance = createSimulatorState(now, stepMs, DIALECTS[dialect]);
  const faults = new FaultInjector();
  const requests: ReceivedRequest[] = [];
  const listener = createRequestListener(appliance, faults, requests);
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  const port = await startListening(server, options.port, host);

  return {
    ...createTestControls(appliance),

    url: `${tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${port}`,
    /** Holds all three administrator roles. */
    account: SAMPLE_CREDENTIALS.bot,
    /** Each holds one role. Only the `current` dialect knows the last. */
    accounts: {
      storage: SAMPLE_CREDENTIALS.storage,
      system: SAMPLE_CREDENTIALS.system,
      security: SAMPLE_CREDENTIALS.security,
      monitoring: SAMPLE_CREDENTIALS.monitoring,
    },

    /** Every route of this dialect, in the form of a request's `operation`. */
    operations: appliance.dialect.routes.map(operationNameOfRoute),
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
    failNextJob: (failure: InjectedJobFailure) => appliance.jobs.failNext(failure),
    inject: (injection: InjectedFault) => faults.inject(injection),

    close: () => closeServer(server),
  };
}
