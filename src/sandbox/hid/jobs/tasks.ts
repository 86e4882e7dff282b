import { type Note, type Step, type Work, workOn } from './runner.ts';

/** Makes a change, and returns notes if it has something to report. */
type Change = (() => Note[]) | (() => void);

export const step = (title: string, change: Change): Step => ({ title, run: () => change() ?? [] });

/** A job with a single child. */
export const task = (title: string, change: Change): Work => ({ title, steps: [step(title, change)] });

export const taskOn = (systemId: string, title: string, change: Change): Work =>
  workOn(systemId, title, [step(title, change)]);

const CREATED = {
  StorageSystem: { noun: 'storage system', parameter: 'storageSystemId' },
  ParityGroup: { noun: 'parity group', parameter: 'parityGroupId' },
  StoragePool: { noun: 'pool', parameter: 'storagePoolId' },
};

/** Modelled on the report that names a new volume, the only one of its kind that is known. */
export function created(kind: keyof typeof CREATED, id: string | number): Note[] {
  const { noun, parameter } = CREATED[kind];
  return [
    {
      code: `Create${kind}PostStepMessage`,
      message: `Created ${noun} ${id}.`,
      parameters: { [parameter]: String(id) },
    },
  ];
}
