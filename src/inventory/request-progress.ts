import type { ReadProgress } from '../hid/endpoint.ts';

type Wait = { count: ReadProgress } & ({ subject: 'servers'; systemId: string } | { subject: 'read'; path: string });

/** What one request is waiting for from HID, so that whoever made it can be told. */
export class RequestProgress {
  hasAskedServers = false;
  readonly #waits = new Set<Wait>();
  #hasAskedHid = false;

  get isAskingServers(): boolean {
    return [...this.#waits].some(({ subject }) => subject === 'servers');
  }

  /** Counts `wait` as current until the work ends. Its counts may go on changing. */
  during<T>(wait: Wait, work: Promise<T>): Promise<T> {
    const end = (): boolean => this.#waits.delete(wait);
    this.#waits.add(wait);
    this.#hasAskedHid = true;
    this.hasAskedServers ||= wait.subject === 'servers';
    work.then(end, end);
    return work;
  }

  /** A sentence on the wait that has the most left to do. */
  describe(): string {
    const [longest] = [...this.#waits].sort((a, b) => remainingIn(b) - remainingIn(a));
    if (!longest)
      return this.#hasAskedHid ? 'hidbot is still working on it.' : 'Waiting for HID and Slack to confirm the roles.';
    if (longest.subject === 'servers')
      return `Asking HID what each server has on ${longest.systemId}: ${howFar(longest.count)} have answered.`;
    const topic = topicOf(longest.path);
    return longest.count.done > 0
      ? `Reading HID's list of ${topic}: ${howFar(longest.count)} so far.`
      : `Waiting for HID to answer about ${topic}.`;
  }
}

const remainingIn = ({ count: { done, total = done } }: Wait): number => total - done;

const howFar = ({ done, total }: ReadProgress): string =>
  [done, ...(total === undefined ? [] : [total])].map((count) => count.toLocaleString('en-US')).join(' of ');

/** The last word of a path that is no id, as "storage pools" in /v1/storage-systems/410395/storage-pools/2. */
const topicOf = (path: string): string =>
  path
    .replace(/[?#].*/, '')
    .split('/')
    .findLast((segment) => /^[a-z-]+$/.test(segment))
    ?.replaceAll('-', ' ') ?? 'its records';
