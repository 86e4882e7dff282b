import { z } from 'zod';
import { many, one, path, post } from '../endpoint.ts';
import { arrayOf, flag, id, maybe, text, word } from '../values.ts';

export const PORT_SPEEDS = ['AUTO', '1G', '2G', '4G', '8G', '10G', '16G'];
export const TOPOLOGIES = ['FabricOnPointToPoint', 'FabricOnArbLoop', 'FabricOffPointToPoint', 'FabricOffArbLoop'];

const portOn = (systemId: string) =>
  z
    .object({
      storagePortId: id,
      type: word('Fibre', 'iSCSI'),
      speed: word(...PORT_SPEEDS),
      wwn: text,
      topology: word(...TOPOLOGIES),
      loopId: text,
      securitySwitchEnabled: maybe(flag),
      attributes: arrayOf(text),
    })
    .transform((wire) => ({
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

const pathOf = (systemId: string, portId: string): string => path`/storage-systems/${systemId}/storage-ports/${portId}`;

export const portApi = {
  list: (systemId: string) => many(path`/storage-systems/${systemId}/storage-ports`, 'storagePorts', portOn(systemId)),
  get: (systemId: string, portId: string) => one(pathOf(systemId, portId), 'storagePorts', portOn(systemId)),
  update: (
    port: Pick<Port, 'systemId' | 'id'>,
    {
      speed,
      topology,
      loopId,
      securitySwitch,
    }: Partial<Pick<Port, 'speed' | 'topology' | 'loopId' | 'securitySwitch'>>,
  ) => post(pathOf(port.systemId, port.id), { speed, topology, loopId, securitySwitchEnabled: securitySwitch }),
};
