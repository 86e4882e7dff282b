import { type JobDefinition, type JobStep, jobOnSystem, type StepReport } from './runner.ts';

/** Makes a change, and returns notes if it has something to report. */
type Change = (() => StepReport[]) | (() => void);

export const jobStep = (title: string, change: Change): JobStep => ({ title, run: () => change() ?? [] });

/** A job with a single child. */
export const defineSingleStepJob = (title: string, change: Change): JobDefinition => ({
  title,
  steps: [jobStep(title, change)],
});

export const defineSingleStepJobOnSystem = (systemId: string, title: string, change: Change): JobDefinition =>
  jobOnSystem(systemId, title, [jobStep(title, change)]);

const CREATED = {
  StorageSystem: { noun: 'storage system', parameter: 'storageSystemId' },
  ParityGroup: { noun: 'parity group', parameter: 'parityGroupId' },
  StoragePool: { noun: 'pool', parameter: 'storagePoolId' },
};

/** Modelled on the report that names a new volume, the only one of its kind that is known. */
export function resourceCreatedReport(kind: keyof typeof CREATED, id: string | number): StepReport[] {
  const { noun, parameter } = CREATED[kind];
  return [
    {
      code: `Create${kind}PostStepMessage`,
      message: `Created ${noun} ${id}.`,
      parameters: { [parameter]: String(id) },
    },
  ];
}
