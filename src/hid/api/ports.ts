import { z } from 'zod';
import { apiPath, listRead, postCall, recordRead } from '../endpoint.ts';
import {
  hidBooleanSchema,
  hidEnumSchema,
  hidIdSchema,
  hidTextSchema,
  lenientArray,
  lenientOptional,
} from '../reply-values.ts';

export const PORT_SPEEDS = ['AUTO', '1G', '2G', '4G', '8G', '10G', '16G'];
export const TOPOLOGIES = ['FabricOnPointToPoint', 'FabricOnArbLoop', 'FabricOffPointToPoint', 'FabricOffArbLoop'];

const portFields = z.object({
  storagePortId: hidIdSchema,
  type: hidEnumSchema('Fibre', 'iSCSI'),
  speed: hidEnumSchema(...PORT_SPEEDS),
  wwn: hidTextSchema,
  topology: hidEnumSchema(...TOPOLOGIES),
  loopId: hidTextSchema,
  securitySwitchEnabled: lenientOptional(hidBooleanSchema),
  attributes: lenientArray(hidTextSchema),
});

const portOn = (systemId: string) =>
  portFields.transform((wire) => ({
    systemId,
    id: wire.storagePortId,
    type: wire.type,
    speed: wire.speed,
    wwn: wire.wwn,
    topology: wire.topology || undefined,
    loopId: wire.loopId.replace(/^0x/i, '').toUpperCase() || undefined,
    securitySwitch: wire.securitySwitchEnabled,
    attributes: wire.attributes.join(', ') || undefined,
  }));
export type Port = z.infer<ReturnType<typeof portOn>>;

const pathOf = (systemId: string, portId: string): string =>
  apiPath`/storage-systems/${systemId}/storage-ports/${portId}`;

export const portApi = {
  list: (systemId: string) =>
    listRead(apiPath`/storage-systems/${systemId}/storage-ports`, 'storagePorts', portOn(systemId)),
  get: (systemId: string, portId: string) => recordRead(pathOf(systemId, portId), 'storagePorts', portOn(systemId)),
  update: (
    port: Pick<Port, 'systemId' | 'id'>,
    {
      speed,
      topology,
      loopId,
      securitySwitch,
    }: Partial<Pick<Port, 'speed' | 'topology' | 'loopId' | 'securitySwitch'>>,
  ) => postCall(pathOf(port.systemId, port.id), { speed, topology, loopId, securitySwitchEnabled: securitySwitch }),
};
