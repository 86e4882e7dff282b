import { z } from 'zod';
import { notFoundError } from '../../api/errors.ts';
import {
  createdReply,
  getRoute,
  NO_CONTENT_REPLY,
  okReply,
  postRoute,
  type Route,
  type RouteHandlerContext,
  STORAGE_ROLE_ONLY,
} from '../../api/route.ts';
import { isSameName } from '../../state/estate.ts';
import type { ShareAccessEntry } from '../model.ts';
import { accessEntryBody } from '../reply-bodies.ts';
import { requireUnusedName } from '../rules.ts';
import { requireClusterInPath, requireShareInPath, SHARE_PATH } from './lookup.ts';

const AUTH = `${SHARE_PATH}/auth`;

const name = z.string().min(1);
const permission = z.int().min(0).max(99, 'it can have at most two digits');
const entry = z.strictObject({ name, type: z.int().min(1).max(9), permission });

const addition = z.strictObject({ shareAccessAuthenticationList: z.array(entry).min(1) });
const deletion = z.strictObject({ shareAccessAuthenticationNames: z.array(name).min(1) });
const update = z.strictObject({ shareAccessAuthenticationName: name, permission });

function entryNamed(call: RouteHandlerContext, wanted: string): ShareAccessEntry {
  const found = requireShareInPath(call).access.find(({ name }) => isSameName(name, wanted));
  if (!found) throw notFoundError('Access entry', wanted);
  return found;
}

const bodies = (call: RouteHandlerContext, entries: ShareAccessEntry[]) =>
  entries.map((each) => accessEntryBody(requireClusterInPath(call), requireShareInPath(call), each));

export const shareAccessRoutes: Route[] = [
  getRoute(AUTH, (call) => bodies(call, requireShareInPath(call).access)),

  postRoute(AUTH, STORAGE_ROLE_ONLY, addition, (call, { shareAccessAuthenticationList: entries }) => {
    const share = requireShareInPath(call);
    const access = [...share.access];
    for (const each of entries) {
      requireUnusedName('Access entry', each.name, access);
      access.push(each);
    }
    share.access = access;
    // The reply has room for one entry, however many were added.
    return createdReply(bodies(call, entries).at(-1));
  }),

  postRoute(`${AUTH}/delete`, STORAGE_ROLE_ONLY, deletion, (call, { shareAccessAuthenticationNames: names }) => {
    const share = requireShareInPath(call);
    const doomed = names.map((each) => entryNamed(call, each));
    share.access = share.access.filter((each) => !doomed.includes(each));
    return NO_CONTENT_REPLY;
  }),

  postRoute(`${AUTH}/modify`, STORAGE_ROLE_ONLY, update, (call, body) => {
    const changed = entryNamed(call, body.shareAccessAuthenticationName);
    changed.permission = body.permission;
    return okReply(bodies(call, [changed]));
  }),
];
