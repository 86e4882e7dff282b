import '../e2e/commands/change-list.test.ts?again-on-postgres';
