import '../e2e/features/changes/change-search.test.ts?again-on-postgres';
