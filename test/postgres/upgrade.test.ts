import '../upgrade/site-in-use.test.ts?again-on-postgres';
