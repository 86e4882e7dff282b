import { randomUUID } from 'node:crypto';
import { type Job, type JobReport, OperationRefused, type StorageEstate } from '../state/estate.ts';

export type StepReport = Pick<JobReport, 'code' | 'message' | 'parameters'>;

/** One child job. `run` makes the change when the child ends, or throws an OperationRefused. */
export type JobStep = { title: string; run: () => StepReport[] };

export type JobDefinition = { title: string; systemId?: string; steps: JobStep[] };

export type InjectedJobFailure = { cause: string; child?: number };

type Pending = { due: number; step: JobStep; child: Job; parent: Job; siblings: Job[]; systemId?: string };

/** Work on an array, which fails if the array is cut off before a step ends. */
export const jobOnSystem = (systemId: string, action: string, steps: JobStep[]): JobDefinition => ({
  title: `${action} on storage system ${systemId}`,
  systemId,
  steps,
});

const refusing = (step: JobStep, cause: string): JobStep => ({
  ...step,
  run: () => {
    throw new OperationRefused(cause);
  },
});

/** Runs each job's children one after another. It has no timers: time passes when `settle` is called. */
export class JobRunner {
  readonly #estate: StorageEstate;
  readonly #stepMs: number;
  readonly #newId: () => string;
  readonly #pending: Pending[] = [];
  readonly #failures: InjectedJobFailure[] = [];

  constructor(estate: StorageEstate, stepMs: number, newId: () => string = randomUUID) {
    this.#estate = estate;
    this.#stepMs = stepMs;
    this.#newId = newId;
  }

  failNext(failure: InjectedJobFailure): void {
    this.#failures.push(failure);
  }

  start({ title, systemId, steps }: JobDefinition, user: string, now: number): Job {
    const failure = this.#failures.shift();
    const parent = this.#record({ title, user, parentId: null, startedAt: now });
    const siblings: Job[] = [];
    for (const [index, wanted] of steps.entries()) {
      const step = failure && (failure.child ?? index) === index ? refusing(wanted, failure.cause) : wanted;
      const child = this.#record({ title: step.title, user, parentId: parent.id, startedAt: index === 0 ? now : null });
      siblings.push(child);
      this.#pending.push({ due: now + (index + 1) * this.#stepMs, step, child, parent, siblings, systemId });
    }
    // Steps of different jobs compete for ids, LUNs and space, so they must land in time order.
    this.#pending.sort((a, b) => a.due - b.due);
    return parent;
  }

  /** Ends the children that are due, and says whether there were any. */
  settle(now: number): boolean {
    const due = this.#pending.splice(0, this.#pending.findLastIndex((pending) => pending.due <= now) + 1);
    for (const pending of due) {
      this.#endChild(pending);
      const next = pending.siblings.find((sibling) => sibling.startedAt === null);
      if (next) next.startedAt = pending.due;
      else endParent(pending);
    }
    return due.length > 0;
  }

  #record(fields: Pick<Job, 'title' | 'user' | 'parentId' | 'startedAt'>): Job {
    const job: Job = { ...fields, id: this.#newId(), status: 'running', endedAt: null, reports: [] };
    this.#estate.jobs.push(job);
    return job;
  }

  #endChild({ due, step, child, systemId }: Pending): void {
    child.endedAt = due;
    try {
      if (systemId !== undefined && !this.#estate.systems.some(({ id, accessible }) => id === systemId && accessible)) {
        throw new OperationRefused(`Storage system ${systemId} is not accessible.`);
      }
      child.reports = step.run().map((note) => ({ ...note, severity: 'information', at: due }));
      child.status = 'succeeded';
    } catch (error) {
      if (!(error instanceof OperationRefused)) throw error;
      const report = { severity: 'error', parameters: { exceptionMessage: error.message }, at: due } as const;
      // As on a real server, the cause is in a parameter of a vague report, and is then repeated.
      child.reports = [
        { ...report, code: 'StepFailedMessage', message: 'The step could not be completed.' },
        { ...report, code: 'JobFailedMessage', message: error.message },
      ];
      child.status = 'failed';
    }
  }
}

/** A parent that succeeds reports nothing. One that does not names a single child, and no cause. */
function endParent({ due, parent, siblings }: Pending): void {
  const failed = siblings.filter((child) => child.status === 'failed');
  parent.endedAt = due;
  parent.status = failed.length === 0 ? 'succeeded' : failed.length < siblings.length ? 'partly succeeded' : 'failed';
  parent.reports = failed.slice(0, 1).map(({ id }) => ({
    severity: 'error',
    code: 'ChildJobFailedMessage',
    message: `Child job ${id} failed.`,
    parameters: { jobId: id },
    at: due,
  }));
}
