import { z } from 'zod';
import { many, post } from '../../endpoint.ts';
import { id, maybe, number } from '../../values.ts';
import { type Share, shareAt } from './shares.ts';

const grantOn = (clusterId: string, evsId: string, shareId: string) =>
  z
    .object({ name: id, type: maybe(number), permission: maybe(number) })
    .transform((wire) => ({ ...wire, clusterId, evsId, shareId }));

/** One account's permission on one share. It has no id but the account's name. */
export type Grant = z.infer<ReturnType<typeof grantOn>>;

export const shareAccessApi = {
  list: (clusterId: string, evsId: string, shareId: string) =>
    many(
      `${shareAt({ clusterId, evsId, id: shareId })}/auth`,
      'shareAccessAuthenticationList',
      grantOn(clusterId, evsId, shareId),
    ),
  add: (share: Share, names: string[], type: number, permission: number) =>
    post(`${shareAt(share)}/auth`, {
      shareAccessAuthenticationList: names.map((name) => ({ permission, type, name })),
    }),
  update: (grant: Grant, permission: number) =>
    post(`${shareAt({ ...grant, id: grant.shareId })}/auth/modify`, {
      shareAccessAuthenticationName: grant.name,
      permission,
    }),
  remove: (share: Share, names: string[]) =>
    post(`${shareAt(share)}/auth/delete`, { shareAccessAuthenticationNames: names }),
};
