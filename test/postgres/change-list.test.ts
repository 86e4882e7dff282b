import '../e2e/features/changes/change-list.test.ts?again-on-postgres';
