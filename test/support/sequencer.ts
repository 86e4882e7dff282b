import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** The small files of the last project fill the gaps at the end. */
const PROJECTS = ['postgres', 'bot', 'hid'];
/** Vitest goes by a file's size until it has timed it, and these take far longer than their size suggests. */
const LONGEST = ['postgres/replicas', 'changes/crashes', 'access/roles', 'hid/whole-api', 'e2e/hid/dialects'];

function rankOf({ moduleId }: TestSpecification) {
  const index = LONGEST.findIndex((name) => moduleId.endsWith(`${name}.test.ts`));
  return index < 0 ? LONGEST.length : index;
}

/** Starts the longest files first. Each project's files stay together, as a worker is kept only within a project. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const projectOf = ({ project }: TestSpecification) => PROJECTS.indexOf(project.name);
    return (await super.sort(files)).sort((a, b) => projectOf(a) - projectOf(b) || rankOf(a) - rankOf(b));
  }
}
