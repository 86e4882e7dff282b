import '../e2e/alerts/life-cycle.test.ts?again-on-postgres';
