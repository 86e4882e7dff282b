import type { CallTranslation } from './dialect.ts';
import { type BodyFields, requireBodyFields, requireBodyRows, withBody } from './request-bodies.ts';

/** What the guide calls RAID 0 is the arrays' mirrored stripe. */
const withRaidLevel = (body: BodyFields): BodyFields =>
  body.raidLevel === 'RAID0' ? { ...body, raidLevel: 'RAID1+0' } : body;

/** How every successor takes parity groups and ports. */
export const HARDWARE_TRANSLATIONS: CallTranslation[] = [
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/parity-groups$/,
    to: withBody(({ diskIdList, ...rest }) => withRaidLevel({ diskIds: diskIdList, ...rest })),
  },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/templates\/parity-group$/,
    to: withBody((body) => ({
      createParityGroupItems: requireBodyRows(body.createParityGroupFromTemplateItems).map((item) =>
        withRaidLevel({ ...item, size: requireBodyFields(item.size).bytes }),
      ),
    })),
  },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/parity-groups\/[^/]+$/,
    to: (call) => ({ ...call, path: `${call.path}/initialize` }),
  },
  {
    of: /^POST \/v1\/storage-systems\/[^/]+\/storage-ports\/[^/]+$/,
    to: withBody(({ topology, ...rest }) => ({
      ...rest,
      topology: typeof topology === 'string' ? topology.replace(/\B[A-Z]/g, '_$&').toUpperCase() : undefined,
    })),
  },
];

export const SYSTEM_ADDRESS_TRANSLATION: CallTranslation = {
  of: /^POST \/v1\/storage-systems$/,
  to: withBody(({ svpIpAddress, ...rest }) => ({ ipAddress: svpIpAddress, ...rest })),
};
