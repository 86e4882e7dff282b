import '../e2e/slack/faults.test.ts?again-on-postgres';
