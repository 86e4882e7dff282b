import '../upgrade/site-in-use.test.ts?again-on-postgres';
import '../upgrade/second-release.test.ts?again-on-postgres';
import '../upgrade/one-format.test.ts?again-on-postgres';
import '../upgrade/owners.test.ts?again-on-postgres';
