import { facts, warning } from '../../basics/document.ts';
import { count, listOf } from '../../basics/words.ts';
import { describeFreeze, freezesAfter } from '../../changes/freeze.ts';
import { securityApi } from '../../hid/api/security.ts';
import { systemApi } from '../../hid/api/systems.ts';
import { asFailure } from '../../hid/errors.ts';
import { read } from '../command.ts';

export const status = read({
  name: 'status',
  summary: "Check the bot's connection to HID",
  live: true,
  fields: {},
  async read(_values, { hid, reader, clock, store: { db } }) {
    const account = await reader.read(securityApi.account()).catch(asFailure);
    const systems = account instanceof Error ? account : await reader.list(systemApi.list(), 'system').catch(asFailure);
    const product = account instanceof Error ? account : await hid.productName().catch(asFailure);
    const cutOff = systems instanceof Error ? [] : systems.filter(({ accessible }) => !accessible).map(({ id }) => id);
    const [changes, alerts, unsent] = await Promise.all([
      db
        .selectFrom('changes')
        .select('state')
        .where('state', 'in', ['awaiting approval', 'ready', 'submitting', 'running'])
        .execute(),
      db.selectFrom('alerts').select('id').where('resolved_at', 'is', null).execute(),
      db.selectFrom('outbox').select('seq').where('due_at', 'is not', null).execute(),
    ]);
    const freezes = await freezesAfter(db, clock.now());
    const awaiting = changes.filter(({ state }) => state === 'awaiting approval').length;
    return {
      title: systems instanceof Error ? 'HID is not answering' : 'HID is answering',
      parts: [
        ...freezes.toReversed().map((freeze) => warning(describeFreeze(freeze, clock.now()))),
        facts({
          HID: hid.url,
          Server: product instanceof Error ? undefined : product,
          Problem: systems instanceof Error ? systems.message : undefined,
          'Signed in as': account instanceof Error ? undefined : account,
          Systems:
            systems instanceof Error ? undefined : `${systems.length - cutOff.length} of ${systems.length} accessible`,
          'Not accessible': listOf(cutOff),
          Changes: `${changes.length - awaiting} under way, ${awaiting} awaiting approval`,
          Alerts: `${alerts.length} firing`,
          'Waiting for Slack': unsent.length > 0 ? count(unsent.length, 'message') : undefined,
        }),
      ],
    };
  },
});
