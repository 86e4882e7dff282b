import '../store/engines.test.ts?again-on-postgres';
