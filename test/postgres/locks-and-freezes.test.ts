import '../e2e/changes/locks-and-freezes.test.ts?again-on-postgres';
