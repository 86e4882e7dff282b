import type { Logger } from 'pino';
import type { Access } from '../access/access.ts';
import type { Workspace } from '../access/workspace.ts';
import type { Clock } from '../basics/clock.ts';
import type { Part } from '../basics/document.ts';
import type { Metrics } from '../basics/metrics.ts';
import type { HidClient } from '../hid/client.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { Lease } from '../store/lease.ts';
import type { Store, Tx } from '../store/store.ts';
import type { Change, Request } from './change.ts';
import { Entry } from './entry.ts';
import { loadChange } from './ledger.ts';
import type { Plan } from './plan.ts';
import type { State } from './states.ts';

/** What the pipeline asks of the commands, which it cannot import. */
export interface Planner {
  /** The plan that the request makes now, from fresh reads. Throws if it would now be refused. */
  replan(request: Request): Promise<Plan>;
  /** What the person needs next, once some or all of the change has worked. */
  report(change: Change): Promise<Part[]>;
  /** Carries out a change that has no calls for HID. */
  apply(tx: Tx, request: Request): Promise<void>;
}

export interface ApprovalPolicy {
  approvals: number;
  channel: string | undefined;
  ttl: number;
}

export interface Pipeline {
  store: Store;
  clock: Clock;
  log: Logger;
  metrics: Metrics;
  hid: HidClient;
  inventory: Inventory;
  access: Access;
  workspace: Workspace;
  planner: Planner;
  policy: ApprovalPolicy;
}

/** The pipeline as the process that holds the lease has it. Only that process sends anything. */
export interface Shift extends Pipeline {
  lease: Lease;
}

/** Runs `work` on the change as it stands inside a transaction. */
export async function edit<T>(
  { store, clock, log }: Pipeline,
  id: string,
  work: (entry: Entry) => Promise<T>,
): Promise<T> {
  const { result, from, to } = await store.transact(async (tx) => {
    const change = await loadChange(tx, id);
    const from = change.state;
    return { result: await work(new Entry(tx, change, clock.now())), from, to: change.state };
  });
  if (from !== to) log.info({ change: id, from, to }, 'A change moved');
  return result;
}

/** As `edit`, but does nothing if the change has meanwhile left the state. */
export function editIf<T>(
  pipeline: Pipeline,
  { id, state }: { id: string; state: State },
  work: (entry: Entry) => Promise<T>,
): Promise<T | undefined> {
  return edit(pipeline, id, async (entry) => (entry.change.state === state ? work(entry) : undefined));
}
