import type { Logger } from 'pino';
import type { AccessChecker } from '../access/access.ts';
import type { WorkspaceLookups } from '../access/workspace.ts';
import type { HidClient } from '../hid/client.ts';
import type { InventoryCache } from '../inventory/inventory-cache.ts';
import type { RequestProgress } from '../inventory/request-progress.ts';
import type { BackgroundHealth } from '../runtime/background-health.ts';
import type { Clock } from '../runtime/clock.ts';
import type { Metrics } from '../runtime/metrics.ts';
import type { BackgroundWorkLease } from '../store/lease.ts';
import type { Store, Tx } from '../store/store.ts';
import type { DocumentPart } from '../text/document.ts';
import type { Change, ChangeRequest } from './change.ts';
import type { Plan } from './plan.ts';
import { ChangeEditor } from './records/change-editor.ts';
import { loadChangeOrRefuse } from './records/load.ts';
import type { StopAvailability } from './recycle-bin/stop-availability.ts';
import { currentStageNumber } from './stages.ts';

export interface RetiredVolumeInspection {
  /** The volumes that are no longer as they were left, by resource id, each with the reason. */
  toKeep: Map<string, string>;
  /** Why the others may not be either. */
  doubt: string | undefined;
}

/** What the pipeline asks of the commands, which it cannot import. */
export interface CommandPlanner {
  /** The plan that the request makes now, from fresh reads. Throws if it would now be refused. */
  replan(request: Pick<ChangeRequest, 'command' | 'boundArgs' | 'plan'>, progress?: RequestProgress): Promise<Plan>;
  /** The last check of a retirement's present batch of deletes. */
  inspectBeforeDeleting(change: Change, progress?: RequestProgress): Promise<RetiredVolumeInspection>;
  /** Gives a function that looks at all that a retirement has yet to delete. Its calls share one round of reads. */
  beginInspection(): Promise<(change: Change) => Promise<RetiredVolumeInspection>>;
  /** What the person needs next, once some or all of the change has worked. */
  report(change: Change): Promise<DocumentPart[]>;
  /** Carries out a change that has no calls for HID. */
  apply(tx: Tx, request: ChangeRequest): Promise<void>;
}

export interface ApprovalPolicy {
  approvals: number;
  channel: string | undefined;
  ttl: number;
}

export interface PipelineServices {
  store: Store;
  clock: Clock;
  log: Logger;
  metrics: Metrics;
  /** It has no `write`: only the process that holds the lease is given that. */
  hid: Omit<HidClient, 'write' | 'close'>;
  inventory: InventoryCache;
  access: AccessChecker;
  workspace: WorkspaceLookups;
  planner: CommandPlanner;
  policy: ApprovalPolicy;
}

/** The pipeline as the process that holds the lease has it. Only that process sends anything. */
export interface LeasedPipelineServices extends PipelineServices {
  hid: HidClient;
  lease: BackgroundWorkLease;
  stops: StopAvailability;
  health: BackgroundHealth;
}

export type ChangeEditServices = Pick<PipelineServices, 'store' | 'clock' | 'log'>;

/** Runs `work` on the change as it stands inside a transaction. */
export async function editChange<T>(
  { store, clock, log }: ChangeEditServices,
  id: string,
  work: (editor: ChangeEditor) => Promise<T>,
): Promise<T> {
  const { result, from, to } = await store.transact(async (tx) => {
    const change = await loadChangeOrRefuse(tx, id);
    const from = change.state;
    return { result: await work(new ChangeEditor(tx, change, clock.now())), from, to: change.state };
  });
  if (from !== to) log.info({ change: id, from, to }, 'A change moved');
  return result;
}

/** As `editChange`, but does nothing if the change has meanwhile left the state, or gone on to another stage. */
export function editChangeIfStateUnchanged<T>(
  pipeline: ChangeEditServices,
  seen: Change,
  work: (editor: ChangeEditor) => Promise<T>,
): Promise<T | undefined> {
  const [state, stage] = [seen.state, currentStageNumber(seen)];
  return editChange(pipeline, seen.id, async (editor) =>
    editor.change.state === state && currentStageNumber(editor.change) === stage ? work(editor) : undefined,
  );
}
