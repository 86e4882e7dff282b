import { z } from 'zod';
import { serverApi } from '../api/servers.ts';
import type { CallTranslation } from './dialect.ts';
import { type BodyFields, lastPathSegment, requireBodyRows, withBody } from './request-bodies.ts';

export const SERVER_UPDATE_TRANSLATION: CallTranslation = {
  of: /^POST \/v1\/compute\/0\/servers\/[^/]+$/,
  to: withBody(async (body, call, read) => {
    const { name, address, os, description } = await read(serverApi.get(lastPathSegment(call)));
    const current: BodyFields = { serverName: name, ipAddress: address, osType: os, description };
    return Object.fromEntries(Object.entries(body).filter(([field, value]) => value !== current[field]));
  }),
};

export const UPDATE_WWPNS_TRANSLATION: CallTranslation = {
  of: /^POST \/v1\/compute\/0\/servers\/[^/]+\/(add|remove)-wwpn$/,
  to(call) {
    const { wwpns } = z.object({ wwpns: z.array(z.string()) }).parse(call.body);
    const updates = wwpns.map((wwpn) =>
      call.path.endsWith('/add-wwpn') ? { currentValue: null, newValue: wwpn } : { currentValue: wwpn, newValue: null },
    );
    // The bot changes zones only when someone asks it to.
    const body = { updates, updateAttachedVolumes: true, updateZones: false };
    return { ...call, path: call.path.replace(/[^/]+$/, 'update-wwpns'), body };
  },
};

export const SERVER_PROTOCOL_TRANSLATION: CallTranslation = {
  of: /^POST \/v1\/compute\/0\/servers$/,
  to: withBody(({ servers }) => ({
    servers: requireBodyRows(servers).map((server) => ({ protocol: 'FIBRE', ...server })),
  })),
};
