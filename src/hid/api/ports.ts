import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, postCall } from '../endpoint.ts';
import {
  arrayOfValidItems,
  hidBooleanSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';

export const PORT_SPEEDS_ABOVE_16G = ['32G', '64G'];
export const PORT_SPEEDS = ['AUTO', '1G', '2G', '4G', '8G', '10G', '16G', ...PORT_SPEEDS_ABOVE_16G];
export const PORT_TOPOLOGIES = ['FabricOnPointToPoint', 'FabricOnArbLoop', 'FabricOffPointToPoint', 'FabricOffArbLoop'];

const portFields = z.object({
  storagePortId: hidIdSchema,
  type: hidEnumSchemaFor('Fibre', 'iSCSI'),
  speed: hidEnumSchemaFor(...PORT_SPEEDS),
  wwn: hidTextSchema,
  topology: hidEnumSchemaFor(...PORT_TOPOLOGIES),
  loopId: hidTextSchema,
  securitySwitchEnabled: undefinedIfInvalid(hidBooleanSchema),
  attributes: arrayOfValidItems(hidTextSchema),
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
    defineListRead(apiPath`/storage-systems/${systemId}/storage-ports`, 'storagePorts', portOn(systemId)),
  get: (systemId: string, portId: string) =>
    defineRecordRead(pathOf(systemId, portId), 'storagePorts', portOn(systemId)),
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
