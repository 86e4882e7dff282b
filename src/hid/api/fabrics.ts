import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../endpoint.ts';
import { hidIdSchema, hidNumberSchema, hidTextSchema, undefinedIfInvalid } from '../reply-values.ts';
import { secretHeldByHidPlaceholder, secretPlaceholder } from '../send-time-placeholders.ts';
import { wwpnSchema } from './servers.ts';

// The reply also holds fcFabricPassword, which is left out here.
const fabric = z
  .object({
    fcName: hidIdSchema,
    fcFabricAddress: hidTextSchema,
    fcFabricUser: hidTextSchema,
    fcFabricPort: undefinedIfInvalid(hidNumberSchema),
    principalSwitchWWN: wwpnSchema,
    zoningPolicy: hidTextSchema,
    zoneActivate: z.union([z.boolean().transform(String), hidTextSchema]),
    zoneNamePrefix: hidTextSchema,
  })
  .transform((wire) => ({
    name: wire.fcName,
    address: wire.fcFabricAddress,
    user: wire.fcFabricUser,
    port: wire.fcFabricPort,
    wwn: wire.principalSwitchWWN,
    zoningPolicy: wire.zoningPolicy,
    zoneActivation: wire.zoneActivate,
    zonePrefix: wire.zoneNamePrefix,
  }));
export type Fabric = z.infer<typeof fabric>;

type Settings = Pick<Fabric, 'name' | 'address' | 'user' | 'wwn'>;

const FABRICS = apiPath`/san-management/zone-management/fabrics`;
const pathOf = (name: string): string => apiPath`/san-management/zone-management/fabrics/${name}`;

const addressed = ({ user, address }: Settings) => ({ what: `password of ${user}`, to: address });

const bodyOf = ({ name, address, user, wwn }: Settings) => ({
  fcName: name,
  fcFabricAddress: address,
  fcFabricUser: user,
  principalSwitchWWN: wwn,
});

/** Each `password` is the name of a secret. */
export const fabricApi = {
  list: () => defineListRead(FABRICS, 'fabrics', fabric),
  get: (name: string) => defineRecordRead(pathOf(name), 'fabrics', fabric),
  add: (settings: Settings, password: string) =>
    postCall(FABRICS, {
      fabrics: [{ ...bodyOf(settings), fcFabricPassword: secretPlaceholder(password, addressed(settings)) }],
    }),
  /** HID wants every field, so with no new password its own is sent back. */
  update: (name: string, settings: Settings, password: string | undefined) =>
    postCall(pathOf(name), {
      ...bodyOf(settings),
      fcFabricPassword: password
        ? secretPlaceholder(password, addressed(settings))
        : secretHeldByHidPlaceholder(pathOf(name), 'fabrics', ['fcFabricPassword'], addressed(settings)),
    }),
  delete: (name: string) => deleteCall(pathOf(name)),
};
