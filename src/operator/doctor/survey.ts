import { count, listOf, unique } from '../../basics/words.ts';
import type { HidClient } from '../../hid/client.ts';
import type { Read, Rows } from '../../hid/endpoint.ts';
import { asFailure, type HidFailure } from '../../hid/errors.ts';
import { Absences } from './absences.ts';
import { type Finding, failed, passed, skipped, warned } from './finding.ts';

const MOST_LISTS = 32;
const MOST_RECORDS = 3;
const NOT_OFFERED = 'this release does not offer it';
const REPORT = "Send the API lines to hidbot's maintainers, with HID's version. They hold none of your data.";

/** Calls read operations and notes how each went, in words that hold no name, id or other value from HID. */
export class Survey {
  readonly findings: Finding[] = [];
  readonly #hid: HidClient;
  readonly #absent = new Map<string, string[]>();

  constructor(hid: HidClient) {
    this.#hid = hid;
  }

  /** Reads the list under each parent, and returns the rows of them all. */
  async list<P, T>(name: string, parents: P[], read: (parent: P) => Read<Rows<T>>): Promise<T[]> {
    const lists = await this.#call(name, parents.slice(0, MOST_LISTS), read, ({ unreadable }) => unreadable);
    return lists.flatMap(({ rows }) => rows);
  }

  async show<P>(name: string, rows: P[], read: (row: P) => Read<unknown>): Promise<void> {
    await this.#call(name, rows.slice(0, MOST_RECORDS), read, () => []);
  }

  /** Warns if no record of a list that has been read had one of these fields. */
  requireFields(name: string, fields: string[], consequence: string): void {
    const absent = fields.filter((field) => this.#absent.get(name)?.includes(field));
    if (absent.length === 0) return;
    this.findings.push(warned(`API ${name}`, `no record has ${listOf(absent, 'or')}. ${consequence}`, REPORT));
  }

  async #call<P, T>(name: string, targets: P[], readOf: (target: P) => Read<T>, faultsIn: (result: T) => string[]) {
    const absences = new Absences();
    const results: T[] = [];
    const faults: string[] = [];
    for (const target of targets) {
      try {
        const read = readOf(target);
        const run: Read<T>['run'] = (get) => read.run(async (path) => absences.watch(await get(path)));
        const result = await this.#hid.read({ path: read.path, run });
        results.push(result);
        faults.push(...faultsIn(result).map((fault) => `did not parse: ${fault}`));
      } catch (error) {
        faults.push(withoutValues(asFailure(error)));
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

function findingFor(subject: string, calls: number, faults: string[], absent: string[]): Finding {
  if (calls === 0) return skipped(subject, 'nothing to call it on');
  if (faults.includes(NOT_OFFERED)) return skipped(subject, NOT_OFFERED);
  const note = absent.length > 0 ? `; absent: ${absent.join(', ')}` : '';
  if (faults.length === 0) return passed(subject, count(calls, 'call') + note);
  const tally = unique(faults).map((fault) => `${fault} (×${faults.filter((each) => each === fault).length})`);
  const denied = faults.some((fault) => /HTTP 40[13]/.test(fault));
  return failed(subject, tally.join('; ') + note, denied ? 'Check the roles of HID_USERNAME in HID.' : REPORT);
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
