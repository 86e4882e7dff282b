import '../e2e/changes/approvals.test.ts?again-on-postgres';
