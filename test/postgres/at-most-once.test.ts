import '../e2e/changes/at-most-once.test.ts?again-on-postgres';
