import type { HidClient } from '../../hid/client.ts';
import type { HidListResult, HidRead } from '../../hid/endpoint.ts';
import { catchHidFailure, type HidFailure } from '../../hid/errors.ts';
import { countWithNoun, joinAsShortList, unique } from '../../text/words.ts';
import { AbsentReplyFieldTracker } from './absent-fields.ts';
import { type DoctorFinding, failedFinding, okFinding, skippedFinding, warningFinding } from './finding.ts';

const MOST_LISTS = 32;
const MOST_RECORDS = 3;
const NOT_OFFERED = 'this release does not offer it';
const REPORT = "Send the API lines to hidbot's maintainers, with HID's version. They hold none of your data.";

/** Calls read operations and notes how each went, in words that hold no name, id or other value from HID. */
export class ApiReadChecker {
  readonly findings: DoctorFinding[] = [];
  readonly #hid: HidClient;
  readonly #absent = new Map<string, string[]>();

  constructor(hid: HidClient) {
    this.#hid = hid;
  }

  /** Reads the list under each parent, and returns the rows of them all. */
  async list<P, T>(name: string, parents: P[], read: (parent: P) => HidRead<HidListResult<T>>): Promise<T[]> {
    const lists = await this.#call(name, parents.slice(0, MOST_LISTS), read, ({ unreadable }) => unreadable);
    return lists.flatMap(({ rows }) => rows);
  }

  async show<P>(name: string, rows: P[], read: (row: P) => HidRead<unknown>): Promise<void> {
    await this.#call(name, rows.slice(0, MOST_RECORDS), read, () => []);
  }

  /** Warns if no record of a list that has been read had one of these fields. */
  requireFields(name: string, fields: string[], consequence: string): void {
    const absent = fields.filter((field) => this.#absent.get(name)?.includes(field));
    if (absent.length === 0) return;
    this.findings.push(
      warningFinding(`API ${name}`, `no record has ${joinAsShortList(absent, 'or')}. ${consequence}`, REPORT),
    );
  }

  async #call<P, T>(name: string, targets: P[], readOf: (target: P) => HidRead<T>, faultsIn: (result: T) => string[]) {
    const absences = new AbsentReplyFieldTracker();
    const results: T[] = [];
    const faults: string[] = [];
    for (const target of targets) {
      try {
        const read = readOf(target);
        const run: HidRead<T>['run'] = (get) => read.run(async (path) => absences.watch(await get(path)));
        const result = await this.#hid.read({ path: read.path, run });
        results.push(result);
        faults.push(...faultsIn(result).map((fault) => `did not parse: ${fault}`));
      } catch (error) {
        faults.push(withoutValues(catchHidFailure(error)));
      }
    }
    // A row's fields are found under the key of its list.
    this.#absent.set(
      name,
      absences.fields.map((field) => field.replace(/^\w+\./, '')),
    );
    this.findings.push(findingFor(`API ${name}`, targets.length, faults, absences.fields));
    return results;
  }
}

function findingFor(subject: string, calls: number, faults: string[], absent: string[]): DoctorFinding {
  if (calls === 0) return skippedFinding(subject, 'nothing to call it on');
  if (faults.includes(NOT_OFFERED)) return skippedFinding(subject, NOT_OFFERED);
  const note = absent.length > 0 ? `; absent: ${absent.join(', ')}` : '';
  if (faults.length === 0) return okFinding(subject, countWithNoun(calls, 'call') + note);
  const tally = unique(faults).map((fault) => `${fault} (×${faults.filter((each) => each === fault).length})`);
  const denied = faults.some((fault) => /HTTP 40[13]/.test(fault));
  return failedFinding(subject, tally.join('; ') + note, denied ? 'Check the roles of HID_USERNAME in HID.' : REPORT);
}

/** A failure's message can quote a path or HID's own words, so only its known parts are repeated. */
function withoutValues(failure: HidFailure): string {
  const { message } = failure;
  if (failure.kind === 'refused') return `HTTP ${failure.status}`;
  if (failure.kind === 'never sent') return message.includes('does not offer') ? NOT_OFFERED : 'could not be sent';
  const fields = /^HID's reply from \S+ could not be read \((.*)\)\.$/.exec(message)?.[1];
  if (fields) return `did not parse: ${fields}`;
  const known = /HTTP \d+(?=\)\.$)|reply is (not JSON|empty|over the limit)|did not answer|repeats itself/;
  return known.exec(message)?.[0] ?? 'the connection broke';
}
