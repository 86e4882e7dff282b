import { z } from 'zod';
import { defineListRead, postCall } from '../../endpoint.ts';
import { hidIdSchema, hidNumberSchema, undefinedIfInvalid } from '../../reply-values.ts';
import { type SmbShare, shareApiPath } from './shares.ts';

const grantFields = z.object({
  name: hidIdSchema,
  type: undefinedIfInvalid(hidNumberSchema),
  permission: undefinedIfInvalid(hidNumberSchema),
});

const grantOn = (clusterId: string, evsId: string, shareId: string) =>
  grantFields.transform((wire) => ({ ...wire, clusterId, evsId, shareId }));

/** One account's permission on one share. It has no id but the account's name. */
export type ShareGrant = z.infer<ReturnType<typeof grantOn>>;

export const shareAccessApi = {
  list: (clusterId: string, evsId: string, shareId: string) =>
    defineListRead(
      `${shareApiPath({ clusterId, evsId, id: shareId })}/auth`,
      'shareAccessAuthenticationList',
      grantOn(clusterId, evsId, shareId),
    ),
  add: (share: SmbShare, names: string[], type: number, permission: number) =>
    postCall(`${shareApiPath(share)}/auth`, {
      shareAccessAuthenticationList: names.map((name) => ({ permission, type, name })),
    }),
  update: (grant: ShareGrant, permission: number) =>
    postCall(`${shareApiPath({ ...grant, id: grant.shareId })}/auth/modify`, {
      shareAccessAuthenticationName: grant.name,
      permission,
    }),
  remove: (share: SmbShare, names: string[]) =>
    postCall(`${shareApiPath(share)}/auth/delete`, { shareAccessAuthenticationNames: names }),
};
