import { SECOND_RELEASE, type Site } from './site.ts';

const GiB = 2 ** 30;

/** Their jobs take long enough for something to happen between two stages. */
export const SECOND_RELEASE_SITES = (['2015', 'current'] as const).map(
  (dialect): Site => ({
    release: SECOND_RELEASE,
    name: `in-use-${dialect}`,
    hid: { dialect, stepMs: 5000 },
    prepare({ estate, addVolume, attach }) {
      const model = structuredClone(estate.servers[0]);
      estate.servers.push({ ...model, id: 99, name: 'old-1', address: '192.0.2.99', wwpns: ['10000090FA009900'] });
      addVolume({ label: 'old_data', pool: 'silver-1', size: 10 * GiB, used: GiB });
      attach('old_data', 'old-1');
    },
  }),
);
