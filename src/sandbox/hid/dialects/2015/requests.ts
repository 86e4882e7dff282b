import { z } from 'zod';
import { community, ipAddress, login, numericId, raidLayout, text, wwpns } from '../../routes/fields.ts';
import { diskIds, templateItems } from '../../routes/parity-group-bodies.ts';
import { parityGroupIds } from '../../routes/pool-bodies.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { newServer, serverFields } from '../../routes/servers.ts';
import { snmpTarget } from '../../routes/snmp.ts';
import { batchFields, hostFields, newGroupFields } from '../../routes/volume-manager-bodies.ts';
import { volumeCreation } from '../../routes/volumes.ts';

const raidLevel = z.enum(['RAID0', 'RAID5', 'RAID6']);

/** Every field is required, even to join a group. */
const replicationGroup = newGroupFields
  .extend({
    replicationGroupId: numericId.nullable(),
    replicationType: z.enum(['SNAPSHOT', 'SHADOW_IMAGE_FULL_COPY', 'SHADOW_IMAGE_CLONE_NOW']),
    schedule: z.string(),
  })
  .refine((group) => group.replicationType === 'SHADOW_IMAGE_CLONE_NOW' || group.schedule.trim() !== '', {
    path: ['schedule'],
    message: 'this replication type needs one',
  })
  .transform(({ replicationGroupId, ...group }) => (replicationGroupId === null ? group : { replicationGroupId }));

const snmp = snmpTarget.extend({ communityString: community });

const destinationIn = (body: z.infer<typeof snmp>) => ({
  address: body.ipAddress,
  community: body.communityString,
  port: body.port,
});

export const requests: ReleaseFormats['requests'] = {
  system: login
    .extend({ svpIpAddress: ipAddress })
    .transform(({ svpIpAddress, ...rest }) => ({ ...rest, address: svpIpAddress })),
  raidLevel,
  parityGroup: z
    .strictObject({ diskIdList: diskIds, raidLevel, raidLayout })
    .transform(({ diskIdList, ...rest }) => ({ ...rest, diskIds: diskIdList })),
  parityTemplate: z
    .strictObject({ createParityGroupFromTemplateItems: templateItems(raidLevel) })
    .transform((body) => body.createParityGroupFromTemplateItems),
  addedParityGroups: parityGroupIds,
  topology: z.enum(['FabricOnArbLoop', 'FabricOnPointToPoint', 'FabricOffArbLoop', 'FabricOffPointToPoint']),
  volume: volumeCreation,
  batch: batchFields,
  host: hostFields,
  replicationGroup,
  server: serverFields.extend({ wwpns }).transform(newServer),
  snmpManager: snmp.extend({ name: text }).transform((body) => ({ name: body.name, ...destinationIn(body) })),
  snmpDestination: snmp.transform(destinationIn),
};
