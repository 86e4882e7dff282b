import '../e2e/commands/change-search.test.ts?again-on-postgres';
