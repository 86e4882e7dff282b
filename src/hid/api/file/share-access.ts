import { z } from 'zod';
import { listRead, postCall } from '../../endpoint.ts';
import { id, lenientOptional, number } from '../../reply-values.ts';
import { type Share, shareAt } from './shares.ts';

const grantFields = z.object({ name: id, type: lenientOptional(number), permission: lenientOptional(number) });

const grantOn = (clusterId: string, evsId: string, shareId: string) =>
  grantFields.transform((wire) => ({ ...wire, clusterId, evsId, shareId }));

/** One account's permission on one share. It has no id but the account's name. */
export type Grant = z.infer<ReturnType<typeof grantOn>>;

export const shareAccessApi = {
  list: (clusterId: string, evsId: string, shareId: string) =>
    listRead(
      `${shareAt({ clusterId, evsId, id: shareId })}/auth`,
      'shareAccessAuthenticationList',
      grantOn(clusterId, evsId, shareId),
    ),
  add: (share: Share, names: string[], type: number, permission: number) =>
    postCall(`${shareAt(share)}/auth`, {
      shareAccessAuthenticationList: names.map((name) => ({ permission, type, name })),
    }),
  update: (grant: Grant, permission: number) =>
    postCall(`${shareAt({ ...grant, id: grant.shareId })}/auth/modify`, {
      shareAccessAuthenticationName: grant.name,
      permission,
    }),
  remove: (share: Share, names: string[]) =>
    postCall(`${shareAt(share)}/auth/delete`, { shareAccessAuthenticationNames: names }),
};
