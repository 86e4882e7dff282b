import { BaseSequencer, type TestSpecification } from 'vitest/node';

/**
 * The two files that start many processes, set apart so that one starts its own while the other waits for a lease. Then
 * those that take far longer than their size suggests, which is what Vitest goes by until it has timed them.
 */
const FIRST = [
  'postgres/replicas',
  'e2e/app/running',
  'e2e/changes/crashes',
  'e2e/access/roles',
  'e2e/hid/whole-api',
  'postgres/at-most-once',
  'postgres/slack-faults',
  'postgres/approvals',
  'postgres/locks-and-freezes',
  'postgres/alert-life-cycle',
  'postgres/upgrade',
  'e2e/changes/model-based-recycle-bin',
  'e2e/changes/model-based',
  'e2e/dispatch/exact-targets',
  'upgrade/second-release',
  'e2e/hid/dialects',
];

function rankOf({ moduleId }: TestSpecification) {
  const index = FIRST.findIndex((name) => moduleId.endsWith(`${name}.test.ts`));
  return index < 0 ? FIRST.length : index;
}

export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
